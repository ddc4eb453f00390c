// RUN: cvet verify -std=c++20 %s
// Lambdas, std::function and reference wrappers.
#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

std::string make_text();

auto returns_reference_capture() {
  int count = 0;
  return [&] { return ++count; }; // expected-warning {{core.StackAddressEscape}}
}

auto returns_value_capture() {
  int count = 0;
  return [=]() mutable { return ++count; };
}

std::function<int()> captures_parameter(int n) {
  return [&n] { return n; }; // expected-warning {{cplusplus.DanglingCapture}}
}

std::function<size_t()> captures_string_parameter(std::string text) {
  return [&] { return text.size(); }; // expected-warning {{cplusplus.DanglingCapture}}
}

std::function<int()> captures_reference_parameter(int &n) {
  return [&n] { return n; };
}

int called_after_scope() {
  std::function<int()> get;
  {
    int n = 1;
    get = [&] { return n; }; // expected-warning {{core.StackAddressEscape}}
  }
  return get();
}

int called_in_scope() {
  int n = 0;
  std::function<void()> bump = [&] { ++n; };
  bump();
  return 10 / n;
}

int kept_in_vector() {
  std::vector<std::function<int()>> all;
  {
    int n = 1;
    all.push_back([&] { return n; }); // expected-warning {{core.StackAddressEscape}}
  }
  return all[0]();
}

struct Counter {
  int count = 0;

  std::function<int()> reader() {
    return [this] { return count; }; // expected-warning {{cplusplus.NewDelete}}
  }
};

int captured_this_deleted() {
  auto *counter = new Counter;
  auto read = counter->reader();
  delete counter;
  return read();
}

int captured_view() {
  std::function<char()> first;
  {
    std::string text = make_text();
    first = [view = std::string_view(text)] { return view[0]; }; // expected-warning {{cplusplus.InnerPointer}}
  }
  return first();
}

int lambda_clears(std::vector<int> &values) {
  int &first = values[0];
  auto clear = [&] { values.clear(); };
  clear();
  return first; // expected-warning {{cplusplus.InnerPointer}}
}

int set_by_algorithm(const std::vector<int> &values) {
  int count = 0;
  std::for_each(values.begin(), values.end(), [&](int) { ++count; });
  return 10 / count;
}

int wrapped_reference() {
  std::reference_wrapper<int> held = *new int(1);
  delete &held.get();
  return held; // expected-warning {{cplusplus.NewDelete}}
}

std::reference_wrapper<int> wrapped_local() {
  int n = 0;
  return std::ref(n); // expected-warning {{core.StackAddressEscape}}
}

std::tuple<int &, int> tuple_of_local() {
  int n = 0;
  return {n, 1}; // expected-warning {{core.StackAddressEscape}}
}

int empty_function() {
  std::function<int()> get;
  return get ? get() : 0;
}
