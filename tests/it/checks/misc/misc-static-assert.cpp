#include <cassert>
void f(int n) {
  assert(sizeof(int) >= 2); // reported
  assert(n > 0);
  assert(false);
}
