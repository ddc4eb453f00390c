// RUN: cvet verify -std=c++20 %s
// Values that pass through the standard library.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <functional>
#include <iostream>
#include <map>
#include <mutex>
#include <numeric>
#include <string>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

void use(int);

struct Node {
  int value = 0;
  Node *next = nullptr;

  int get() const { return value; }
};

struct Point {
  int x, y;
};

int bound_names() {
  auto [a, b] = std::pair<int, int>(1, 0);
  return a / b; // expected-warning {{core.DivideZero}}
}

int bound_tuple() {
  auto [a, b] = std::make_tuple(1, 0);
  return a / b; // expected-warning {{core.DivideZero}}
}

int tied() {
  int a, b;
  std::tie(a, b) = std::make_tuple(1, 2);
  return a / b;
}

int streamed_in(std::istream &in) {
  int n;
  in >> n;
  return n;
}

int empty_average() {
  std::vector<int> values;
  return std::accumulate(values.begin(), values.end(), 0) / values.size(); // expected-warning {{core.DivideZero}}
}

int guarded_average(const std::vector<int> &values) {
  if (values.empty())
    return 0;
  int count = 0;
  for (int value : values)
    count += value ? 1 : 1;
  return 10 / count;
}

int correlated_size(const std::vector<int> &values) {
  int *first = nullptr;
  int copy = 0;
  if (!values.empty())
    first = &copy;
  return values.size() > 0 ? *first : 0;
}

int past_the_end() {
  std::vector<int> values(3);
  return values[3]; // expected-warning {{cplusplus.ContainerBounds}}
}

int reserved_only() {
  std::vector<int> values;
  values.reserve(3);
  values[0] = 1; // expected-warning {{cplusplus.ContainerBounds}}
  return 0;
}

int inclusive_loop() {
  std::vector<int> values{1, 2, 3};
  int sum = 0;
  for (size_t i = 0; i <= values.size(); ++i)
    sum += values[i]; // expected-warning {{cplusplus.ContainerBounds}}
  return sum;
}

int inclusive_loop_of_unknown(const std::vector<int> &values) {
  int sum = 0;
  for (size_t i = 0; i <= values.size(); ++i)
    sum += values[i]; // expected-warning {{cplusplus.ContainerBounds}}
  return sum;
}

int front_of_empty() {
  std::vector<int> values;
  return values.front(); // expected-warning {{cplusplus.ContainerBounds}}
}

int back_after_clear(std::vector<int> &values) {
  values.clear();
  return values.back(); // expected-warning {{cplusplus.ContainerBounds}}
}

// A known miss.
int end_dereferenced(std::vector<int> &values) { return *values.end(); }

int missing_dereferenced(std::map<int, int> &map) {
  auto at = map.find(1);
  if (at == map.end())
    return at->second; // expected-warning {{cplusplus.ContainerBounds}}
  return 0;
}

int array_past_the_end() {
  std::array<int, 3> values{};
  return values[3]; // expected-warning {{security.ArrayBound}}
}

int array_filled() {
  std::array<int, 3> values;
  values.fill(1);
  return values[2];
}

int array_generated() {
  std::array<int, 3> values;
  std::iota(values.begin(), values.end(), 1);
  return values[2];
}

int listed_zero() {
  std::vector<int> values{1, 0};
  return 1 / values[1]; // expected-warning {{core.DivideZero}}
}

int sized_zero() {
  std::vector<int> values(2);
  return 1 / values[1]; // expected-warning {{core.DivideZero}}
}

int null_elements() {
  std::vector<Node *> nodes(2);
  return nodes[0]->value; // expected-warning {{core.NullDereference}}
}

int sorted_elements() {
  std::vector<int> values{1, 0};
  std::sort(values.begin(), values.end());
  return 1 / values[1];
}

int counted_twice(const std::map<int, int> &map, int key) {
  int *found = nullptr, n = 1;
  if (map.count(key))
    found = &n;
  return map.count(key) ? *found : 0;
}

int found_twice(const std::map<int, int> &map, int key) {
  int *found = nullptr, n = 1;
  if (map.find(key) != map.end())
    found = &n;
  return map.find(key) != map.end() ? *found : 0;
}

int compared_twice(const std::string &mode) {
  int n;
  if (mode == "a")
    n = 1;
  use(0);
  return mode == "a" ? n : 0;
}

int visited() {
  int n;
  std::variant<int, char> value = 1;
  std::visit([&](auto held) { n = held; }, value);
  return n;
}

int once() {
  static std::once_flag flag;
  int *value = nullptr;
  int n = 1;
  std::call_once(flag, [&] { value = &n; });
  return n;
}

int invoked() {
  return 1 / std::invoke([] { return 0; }); // expected-warning {{core.DivideZero}}
}

int through_function() {
  std::function<int()> get = [] { return 0; };
  return 1 / get(); // expected-warning {{core.DivideZero}}
}

int method_pointer() {
  Node node;
  int (Node::*get)() const = &Node::get;
  return 1 / (node.*get)(); // expected-warning {{core.DivideZero}}
}

struct Order {
  int first, second;

  Order() : first(second), second(1) {} // expected-warning {{core.uninitialized.Assign}}
};

int ordered() { return Order().first; }

int heap_unset() {
  auto *point = new Point;
  int x = point->x; // expected-warning {{core.uninitialized.Assign}}
  delete point;
  return x;
}

int heap_zeroed() {
  auto *point = new Point();
  int x = point->x;
  delete point;
  return x;
}

struct Root {
  int depth;

  Root() : depth(0) {}
};

struct Left : virtual Root {};

struct Right : virtual Root {};

struct Diamond : Left, Right {};

// A known miss.
int diamond() {
  Diamond diamond;
  return 1 / diamond.depth;
}

struct Sized {
  explicit Sized(int size) : size(size) {}

  int size;
};

struct Inheriting : Sized {
  using Sized::Sized;
  int *extra = nullptr;
};

// A known miss.
int inherited() {
  Inheriting object(0);
  return *object.extra;
}

int string_length() {
  std::string text;
  return 10 / text.size(); // expected-warning {{core.DivideZero}}
}

int string_appended(std::string text) {
  text += "a";
  return 10 / text.size();
}

std::string from_environment() {
  const char *home = std::getenv("HOME");
  if (!home)
    use(0);
  return home; // expected-warning {{cplusplus.StringChecker}}
}
