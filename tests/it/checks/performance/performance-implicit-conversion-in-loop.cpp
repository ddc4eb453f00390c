#include <map>
#include <string>
void f(std::map<int, std::string> &names) {
  for (const std::pair<int, std::string> &entry : names) {} // reported
  for (const std::pair<const int, std::string> &entry : names) {}
  for (const auto &entry : names) {}
}
