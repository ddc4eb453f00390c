struct Box { inline int size() { return 1; } }; // reported
inline constexpr int one() { return 1; } // reported
inline int two() { return 2; }
