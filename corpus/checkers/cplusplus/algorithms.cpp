// RUN: cvet verify -std=c++20 %s
// The functions that algorithms run, and the views that borrow a range.
#include <algorithm>
#include <list>
#include <numeric>
#include <ranges>
#include <string>
#include <vector>

void use(int);

void null_capture(const std::vector<int> &all) {
  int *sum = nullptr;
  std::for_each(all.begin(), all.end(), [&](int it) { *sum += it; }); // expected-warning {{null pointer}}
}

bool zero_capture(const std::list<int> &all) {
  int step = 0;
  return std::ranges::any_of(all, [step](int it) { return it % step; }); // expected-warning {{Division by zero}}
}

void never_run() {
  std::vector<int> none;
  int *sum = nullptr;
  std::for_each(none.begin(), none.end(), [&](int it) { *sum += it; });
}

void run_only_if_set(const std::vector<int> &all) {
  int total = 0, *sum = all.empty() ? nullptr : &total;
  std::for_each(all.begin(), all.end(), [&](int it) { *sum += it; });
  std::ranges::for_each(all, [&](int it) { *sum += it; });
}

int later_rounds_count(const std::vector<int> &all) {
  int seen = -1;
  std::for_each(all.begin(), all.end(), [&](int) { ++seen; });
  int again = -1;
  std::ranges::for_each(all, [&](int) { ++again; });
  return 10 / seen + 10 / again;
}

int result_is_the_algorithms(const std::vector<int> &all) {
  return 10 / std::accumulate(all.begin(), all.end(), 1, [](int, int) { return 0; });
}

void grows_what_it_walks(std::vector<int> &all) {
  std::for_each(all.begin(), all.end(), [&](int it) { all.push_back(it); }); // expected-warning {{cplusplus.InnerPointer}}
}

void deletes_each() {
  std::vector<int *> all{new int, new int};
  std::for_each(all.begin(), all.end(), [](int *it) { delete it; });
}

void keeps_what_is_made(std::vector<int *> &all) {
  std::generate(all.begin(), all.end(), [] { return new int; });
}

void found_then_grown(std::vector<int> &all) {
  auto found = std::ranges::find_if(all, [](int it) { return it < 0; });
  all.push_back(1);
  use(*found); // expected-warning {{cplusplus.InnerPointer}}
}

inline bool is_odd(int number) { return number % 2; }

auto view_of_a_local() {
  std::vector<int> all{1, 2, 3};
  return all | std::views::filter(is_odd) | std::views::take(2); // expected-warning {{cplusplus.InnerPointer}}
}

auto view_of_a_reference(std::vector<int> &all) { return all | std::views::filter(is_odd); }

auto view_that_owns() { return std::vector<int>{1, 2, 3} | std::views::filter(is_odd); }

void view_outlives_its_range() {
  auto *all = new std::vector<int>{1, 2, 3};
  auto odd = std::views::filter(*all, is_odd);
  for (int it : odd)
    use(it);
  delete all;
  use(odd.front()); // expected-warning {{cplusplus.InnerPointer}}
}

void view_sees_growth(std::vector<int> &all) {
  auto backwards = all | std::views::reverse;
  all.push_back(1);
  for (int it : backwards)
    use(it);
}
