#include <string>
std::string load();
void f() {
  const std::string &name("a"); // reported
  const std::string &loaded = load();
}
