#include <ostream>
void greet(std::ostream &out) { out << "hello" << std::endl; } // reported
void line(std::ostream &out) { out << '\n' << std::flush; }
