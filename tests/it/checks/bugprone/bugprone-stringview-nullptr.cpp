#include <string_view>
std::string_view none() { return nullptr; } // reported
std::string_view empty() { return {}; }
