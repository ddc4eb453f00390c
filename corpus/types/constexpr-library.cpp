// -std=c++20
// The evaluator on the standard library.
#include <algorithm>
#include <array>
#include <bit>
#include <compare>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <variant>
#include <vector>

constexpr auto sorted = [] {
  std::array<int, 5> values{4, 1, 5, 2, 3};
  std::sort(values.begin(), values.end());
  return values;
}();
static_assert(sorted[0] == 1 && sorted.back() == 5 && std::max({3, 9, 2}) == 9);

constexpr int grown() {
  std::vector<int> values;
  for (int i = 1; i <= 10; ++i) values.push_back(i);
  values.erase(values.begin());
  return std::accumulate(values.begin(), values.end(), 0);
}
static_assert(grown() == 54);

constexpr bool joined() {
  std::string text = "a string that is too long";
  text += " for the small buffer";
  return text.size() == 46 && text.find("small") == 34;
}
static_assert(joined());

static_assert(std::string_view("key=value").substr(4) == "value");
static_assert(std::get<1>(std::tuple(1, 'b', 2.0)) == 'b' && std::optional<int>(3).value_or(0) == 3);
static_assert(std::visit([](auto value) { return sizeof value; }, std::variant<char, double>(1.0)) == 8);
static_assert(std::popcount(255u) == 8 && std::bit_ceil(5u) == 8 && std::gcd(12, 18) == 6);

struct Version {
  int major, parts[2];
  auto operator<=>(const Version &) const = default;
};
struct Weighted : Version {
  double weight;
  friend auto operator<=>(const Weighted &, const Weighted &) = default;
};
struct Legacy {
  int rank;
  constexpr bool operator==(const Legacy &other) const { return rank == other.rank; }
  constexpr bool operator<(const Legacy &other) const { return rank < other.rank; }
};
struct Wrapper {
  Legacy legacy;
  std::weak_ordering operator<=>(const Wrapper &) const = default;
};
static_assert(Version{1, {2, 3}} < Version{1, {2, 4}} && Version{1, {2}} == Version{1, {2, 0}});
static_assert(std::is_same_v<decltype(Version{} <=> Version{}), std::strong_ordering>);
static_assert(std::is_same_v<decltype(Weighted{} <=> Weighted{}), std::partial_ordering>);
static_assert(Weighted{{1}, 2.0} > Weighted{{1}, 1.0} && Weighted{} == Weighted{});
static_assert(Wrapper{{1}} < Wrapper{{2}} && Wrapper{{2}} >= Wrapper{{2}});

template <class T> constexpr auto name_of() {
  std::string_view text = __PRETTY_FUNCTION__;
  text.remove_suffix(1);
  return text.substr(text.find("T = ") + 4);
}
static_assert(name_of<Version>() == "Version");
