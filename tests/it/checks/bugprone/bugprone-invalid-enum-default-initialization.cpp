enum class Level { Low = 1, High };
enum class State { Idle, Busy };
Level level{}; // reported
State state{};
