// Flags: -std=c++14
struct alignas(128) Line { char bytes[128]; };
Line *line() { return new Line; } // reported
long *number() { return new long; }
