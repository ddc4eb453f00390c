#include <stdexcept>
void code() { throw 42; } // reported
void error() { throw std::runtime_error("failed"); }
