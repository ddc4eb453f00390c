#include <functional>
#include <set>
std::set<int, std::greater<int>> descending; // reported
std::set<int, std::greater<>> transparent;
