#include <cstdint>
#include <ostream>
void show(std::ostream &out, uint8_t level) { out << level; } // reported
void show(std::ostream &out, char letter, int n) { out << letter << n; }
