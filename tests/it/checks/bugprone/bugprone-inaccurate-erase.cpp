#include <algorithm>
#include <vector>
void f(std::vector<int> &all) {
  all.erase(std::remove(all.begin(), all.end(), 0)); // reported
  all.erase(std::remove(all.begin(), all.end(), 0), all.end());
}
