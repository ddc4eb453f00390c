#include <string>
struct User { User() : name(), age() {} std::string name; int age; }; // reported
struct Team { Team() : name("a") {} std::string name; };
