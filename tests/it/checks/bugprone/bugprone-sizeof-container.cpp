#include <string>
unsigned long length(std::string text) { return sizeof(text); } // reported
unsigned long handle() { return sizeof(std::string); }
