#include <memory>
struct Timer { void reset(); };
void drop(std::unique_ptr<Timer> &timer) { timer.reset(); } // reported
void restart(std::unique_ptr<Timer> &timer) { timer->reset(); } // reported
void drop(std::unique_ptr<int> &number) { number.reset(); }
