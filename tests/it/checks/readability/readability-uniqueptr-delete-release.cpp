#include <memory>
void drop(std::unique_ptr<int> &value) { delete value.release(); } // reported
void drop(int *value) { delete value; }
