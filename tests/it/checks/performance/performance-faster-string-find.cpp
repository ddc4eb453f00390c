#include <string>
void f(std::string &path) {
  path.find("/"); // reported
  path.rfind("'", 3); // reported
  path.find("//");
}
