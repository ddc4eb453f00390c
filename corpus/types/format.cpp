// -std=c++20
// A user of the {fmt} library, which checks format strings during compilation.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

#include "same.h"

struct Point { double x, y; };

template <> struct fmt::formatter<Point> : fmt::formatter<double> {
  template <class Context> auto format(const Point &point, Context &context) const {
    return fmt::format_to(context.out(), "({:.1f}, {:.1f})", point.x, point.y);
  }
};

int main() {
  std::vector<int> sizes{1, 2, 3};
  auto text = fmt::format("{:>8} {} {}", "sizes", fmt::join(sizes, ", "), Point{1, 2});
  fmt::memory_buffer buffer;
  fmt::format_to(std::back_inserter(buffer), FMT_STRING("{:#x}"), text.size());
  static_assert(HAS_TYPE(text, std::string) && HAS_TYPE(buffer.data(), char *));
  fmt::print(stderr, "{0} {name}\n", sizes, fmt::arg("name", fmt::to_string(buffer)));
}

static_assert(fmt::is_formattable<Point>::value && !fmt::is_formattable<Point *>::value);
