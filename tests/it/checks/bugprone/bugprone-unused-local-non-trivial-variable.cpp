#include <string>
int f() {
  std::string title = "unused"; // reported
  [[maybe_unused]] std::string kept;
  std::string used = "a";
  return used.size();
}
