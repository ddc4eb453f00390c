#include <vector>
bool f(std::vector<int> &queue) {
  queue.empty(); // reported
  return queue.empty();
}
