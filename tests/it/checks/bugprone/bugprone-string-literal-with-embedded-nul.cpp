#include <string>
std::string cut = "key\0value"; // reported
const char bytes[] = "\0x12"; // reported
std::string whole("key\0value", 9);
