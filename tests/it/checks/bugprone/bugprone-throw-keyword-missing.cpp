#include <stdexcept>
void f(int n) {
  if (n < 0) std::runtime_error("negative"); // reported
  if (n > 9) throw std::runtime_error("large");
}
