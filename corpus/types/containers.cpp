// -std=c++17
// Strings, containers, algorithms and streams.
#include <algorithm>
#include <array>
#include <iomanip>
#include <iostream>
#include <map>
#include <numeric>
#include <set>
#include <sstream>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "same.h"

using namespace std::literals;

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> words;
  while (!text.empty()) {
    auto end = std::min(text.find(separator), text.size());
    static_assert(HAS_TYPE(end, std::size_t) && HAS_TYPE(text[0], const char &));
    words.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return words;
}

std::map<std::string, int> count(const std::vector<std::string> &words) {
  std::unordered_map<std::string, int> counts{{"the", 0}, {"a", 0}};
  for (auto &word : words) {
    static_assert(HAS_TYPE(word, const std::string &) && HAS_TYPE(counts[word], int &));
    if (auto [place, is_new] = counts.try_emplace(word, 1); !is_new) {
      static_assert(HAS_TYPE(*place, std::pair<const std::string, int> &) && HAS_TYPE(is_new, bool));
      ++place->second;
    }
  }
  return {counts.begin(), counts.end()};
}

int main() {
  std::string line;
  while (std::getline(std::cin, line) && line != "quit") {
    auto words = split(line + " "s + std::to_string(line.size()), ' ');
    std::sort(words.begin(), words.end(), std::greater<>());
    words.erase(std::unique(words.begin(), words.end()), words.end());
    auto longest = std::max_element(words.cbegin(), words.cend(),
                                    [](auto &a, auto &b) { return a.size() < b.size(); });
    static_assert(HAS_TYPE(longest, std::vector<std::string>::const_iterator));
    static_assert(HAS_TYPE(longest - words.begin(), std::ptrdiff_t));
    std::ostringstream out;
    for (const auto &[word, times] : count(words)) {
      static_assert(HAS_TYPE(word, const std::string) && HAS_TYPE(out << times, std::ostream &));
      out << std::setw(8) << word << ' ' << times << std::endl;
    }
    std::vector lengths{1.5, 2.5};
    std::set<int> seen = {1, 2, 3};
    static_assert(HAS_TYPE(lengths, std::vector<double>));
    static_assert(HAS_TYPE(std::accumulate(seen.begin(), seen.end(), 0l), long));
    static_assert(HAS_TYPE(std::vector(seen.begin(), seen.end()), std::vector<int>));
    std::cout << out.str() << *longest << '\n';
  }
}

constexpr std::array primes{2, 3, 5, 7};
static_assert(primes.size() == 4 && std::get<2>(primes) == 5 && primes.back() == 7);
static_assert("needle in hay"sv.find("in") == 7 && "abc"sv < "abd"sv);
static_assert(HAS_TYPE("a"s + 'b', std::string) && HAS_TYPE(std::vector<bool>()[0], std::vector<bool>::reference));
static_assert(sizeof(std::string) >= 3 * sizeof(void *) && sizeof(std::vector<int>) == 3 * sizeof(void *));
static_assert(std::is_nothrow_move_constructible_v<std::string> && !std::is_convertible_v<std::string_view, std::string>);
