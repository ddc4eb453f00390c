#include <string>
struct User { const std::string &name() const; };
int f(const User &user, const std::string &title) {
  std::string name = user.name(); // reported
  std::string heading = title; // reported
  std::string changed = title;
  changed += name;
  return heading.size();
}
