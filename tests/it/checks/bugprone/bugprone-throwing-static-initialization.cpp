#include <string>
const std::string greeting = "hello"; // reported
std::string empty;
const std::string &lazy() { static std::string text = "hello"; return text; }
