#include <string>
std::string name = ""; // reported
struct User { User() : title("") {} std::string title; }; // reported
std::string blank = " ";
auto deduced = std::string("");
extern const std::string exported = "";
