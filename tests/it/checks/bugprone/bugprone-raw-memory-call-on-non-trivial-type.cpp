#include <cstring>
struct Counter { Counter() : n(1) {} int n; };
struct Plain { int n; };
void reset(Counter &counter) { std::memset(&counter, 0, sizeof counter); } // reported
void reset(Plain &plain) { std::memset(&plain, 0, sizeof plain); }
