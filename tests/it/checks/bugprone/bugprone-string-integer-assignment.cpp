#include <string>
void f(std::string &text, int count) {
  text += count; // reported
  text = 7; // reported
  text += '0' + count;
  text += static_cast<char>(count);
  text += count & 0xff;
}
