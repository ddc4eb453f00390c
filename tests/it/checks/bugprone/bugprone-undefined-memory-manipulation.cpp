#include <cstring>
#include <string>
void f(std::string &name, int &count) {
  std::memset(&name, 0, sizeof name); // reported
  std::memset(&count, 0, sizeof count);
}
