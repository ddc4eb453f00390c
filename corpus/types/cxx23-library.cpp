// clang-22 -std=c++23 -stdlib=libc++
// The library of C++20 and C++23, used so that its templates are instantiated.
#include <algorithm>
#include <atomic>
#include <bit>
#include <bitset>
#include <chrono>
#include <expected>
#include <filesystem>
#include <flat_map>
#include <format>
#include <functional>
#include <future>
#include <istream>
#include <map>
#include <memory>
#include <numeric>
#include <print>
#include <random>
#include <ranges>
#include <regex>
#include <source_location>
#include <span>
#include <thread>
#include <variant>
#include <vector>

#include "same.h"

constexpr std::expected<int, char> half(int n) {
  if (n % 2)
    return std::unexpected('o');
  return n / 2;
}
static_assert(half(8).and_then(half).transform([](int n) { return n + 1; }) == 3);
static_assert(half(6).and_then(half).error() == 'o');
static_assert(std::byteswap(0x1234u) == 0x34120000u && std::countl_zero(1u) == 31);
static_assert(std::ranges::fold_left(std::views::iota(1, 5), 0, std::plus()) == 10);
static_assert((std::views::iota(0, 4) | std::ranges::to<std::vector>()).size() == 4);
static_assert(std::ranges::distance(std::views::zip(std::views::iota(0, 3), std::views::repeat(1))) == 3);
static_assert(*std::make_unique<int>(4) == 4 && std::string("abc").contains("bc"));
static_assert(std::bind_back(std::minus(), 1)(3) == 2);
static_assert(std::chrono::year_month_day(std::chrono::sys_days(std::chrono::days(365))).year() == std::chrono::year(1971));
static_assert(HAS_TYPE(std::forward_like<const int &>(make<long>()), const long &));
static_assert(same<std::common_reference_t<const bool &&, std::bitset<8>::reference>, bool>);

void uses(std::istream &in, std::span<const int> numbers, std::variant<int, std::string> either) {
  std::istream::sentry guard(in);
  std::println("{} {:>4} {}", std::source_location::current().line(), 1.5, numbers);
  std::string text = std::format("{:%F}", std::chrono::system_clock::now());
  std::flat_map<int, std::string> names{{1, text}};
  for (auto [key, name] : names)
    std::visit([&](const auto &value) { name += std::format("{}", value); }, either);
  for (auto part : text | std::views::split('-') | std::views::drop(1))
    names.emplace(2, std::string_view(part));
  std::atomic<long> count;
  std::jthread worker([&](std::stop_token stop) { count.wait(stop.stop_requested()); });
  std::async([] { return std::regex_match("a", std::regex("a*")); }).get();
  std::mt19937 engine(count++);
  std::normal_distribution<>()(engine);
  for (const auto &entry : std::filesystem::directory_iterator("."))
    text += entry.path().string();
}
