// -std=c++23
// The parts of C++23 that are understood.
#include <type_traits>

constexpr int when() { if consteval { return 1; } else { return 2; } }
constexpr int unless() { if !consteval { return 1; } return 2; }
static_assert(when() == 1);
static_assert(unless() == 2 && std::is_constant_evaluated());

struct grid { constexpr int operator[](int row, int column) const { return row * 10 + column; } };
static_assert(grid()[2, 3] == 23);
