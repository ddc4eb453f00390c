#include <memory>
void take(std::unique_ptr<int> &to, std::unique_ptr<int> &from) { to.reset(from.release()); } // reported
void adopt(std::unique_ptr<int> &to, int *from) { to.reset(from); }
