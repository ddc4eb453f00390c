// -std=c++20
// Spans, ranges, concepts and three-way comparison.
#include <algorithm>
#include <array>
#include <compare>
#include <ranges>
#include <span>
#include <vector>

#include "same.h"

namespace ranges = std::ranges;
namespace views = std::views;

struct Version {
  int major, minor;
  auto operator<=>(const Version &) const = default;
};
static_assert(Version{1, 2} < Version{1, 10} && Version{1, 2} != Version{2, 2});
static_assert(HAS_TYPE(Version() <=> Version(), std::strong_ordering) && HAS_TYPE(1 <=> 1.0, std::partial_ordering));
static_assert(std::totally_ordered<Version> && std::regular<std::vector<Version>>);

long newest_minors(std::vector<Version> &versions) {
  ranges::sort(versions, ranges::greater(), &Version::minor);
  auto minors = versions | views::filter([](const Version &v) { return v.major > 0; })
                         | views::transform(&Version::minor) | views::take(3);
  static_assert(same<ranges::range_reference_t<decltype(minors)>, int &>);
  static_assert(ranges::bidirectional_range<decltype(minors)> && !ranges::sized_range<decltype(minors)>);
  static_assert(HAS_TYPE(ranges::find(versions, Version()), std::vector<Version>::iterator));
  static_assert(HAS_TYPE(ranges::find(std::vector<int>(), 1), ranges::dangling));
  long sum = 0;
  for (int minor : minors) sum += minor;
  return sum;
}

constexpr int sum(std::span<const int> numbers) {
  int total = 0;
  for (int number : numbers | views::reverse | views::drop(1)) total += number;
  return total;
}
constexpr std::array numbers{1, 2, 3, 4};
static_assert(sum(numbers) == 6 && ranges::max(numbers) == 4);
static_assert(HAS_TYPE(std::span(numbers).first<2>(), std::span<const int, 2>));
static_assert(ranges::contiguous_range<std::span<int>> && !std::convertible_to<std::span<const int>, std::span<int>>);
static_assert(ranges::distance(views::iota(1, 9)) == 8 && views::iota(5)[2] == 7);
