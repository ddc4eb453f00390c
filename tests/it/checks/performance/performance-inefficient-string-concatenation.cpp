#include <string>
void f(std::string &all, const std::string &part) {
  for (int i = 0; i < 9; i++) all = all + part; // reported
  for (int i = 0; i < 9; i++) all += part;
  all = all + part;
}
