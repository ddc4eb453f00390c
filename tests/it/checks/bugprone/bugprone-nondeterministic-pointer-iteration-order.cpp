#include <algorithm>
#include <unordered_set>
#include <vector>
void f(std::unordered_set<int *> &seen, std::vector<int *> &all, std::vector<int> &values) {
  for (int *item : seen) all.push_back(item); // reported
  std::sort(all.begin(), all.end()); // reported
  std::sort(values.begin(), values.end());
}
