#include <functional>
int add(int a, int b);
auto plus(int n) { return std::bind(add, n, std::placeholders::_1); } // reported
auto minus(int n) { return [n](int m) { return add(m, -n); }; }
