#include <cstring>
void f(float *from, int *to) {
  std::memcpy(&to, &from, sizeof to); // reported
  std::memcpy(to, from, sizeof *to);
}
