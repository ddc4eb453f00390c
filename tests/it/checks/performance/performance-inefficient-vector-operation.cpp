#include <vector>
void f(const std::vector<int> &all, int n) {
  std::vector<int> squares, copies, sized;
  for (int i = 0; i < n; i++) squares.push_back(i * i); // reported
  for (int item : all) copies.push_back(item); // reported
  sized.reserve(n);
  for (int i = 0; i < n; i++) sized.push_back(i);
}
