#include <string>
struct User { std::string name; User(User &&other) : name(other.name) {} }; // reported
struct Team { std::string name; Team(Team &&other) : name(std::move(other.name)) {} };
