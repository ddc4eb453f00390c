#include <cstdio>
#include <string_view>
void f(std::string_view name) {
  std::puts(name.data()); // reported
  std::fwrite(name.data(), 1, name.size(), stdout);
}
