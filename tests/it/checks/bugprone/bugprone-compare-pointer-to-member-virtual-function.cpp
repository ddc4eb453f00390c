struct Task { virtual void run(); void stop(); };
bool is_run(void (Task::*step)()) { return step == &Task::run; } // reported
bool is_idle(void (Task::*step)()) { return step == nullptr; }
