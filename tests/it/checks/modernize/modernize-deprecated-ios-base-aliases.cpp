// Flags: -std=c++11
#include <ios>
std::ios_base::open_mode old_mode; // reported
std::ios_base::openmode mode;
