// Flags: -std=c++11
#include <memory>
void keep(std::auto_ptr<int> value); // reported
void f(std::auto_ptr<int> a) { // reported
  keep(a); // reported
}
