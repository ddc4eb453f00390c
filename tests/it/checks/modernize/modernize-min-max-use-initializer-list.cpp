#include <algorithm>
int most(int a, int b, int c) { return std::max(a, std::max(b, c)); } // reported
int clamp(int a, int b, int c) { return std::max(a, std::min(b, c)); }
