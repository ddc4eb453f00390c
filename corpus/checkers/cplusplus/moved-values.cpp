// RUN: cvet verify -std=c++20 %s
// Objects that are moved in many ways.
#include <iostream>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

void take(std::string);

struct Job {
  std::string name;
  std::vector<int> steps;
};

size_t moved_in_loop(std::string text) {
  for (int i = 0; i < 3; ++i)
    take(std::move(text)); // expected-warning {{cplusplus.Move}}
  return 0;
}

size_t moved_then_cleared(std::string text) {
  take(std::move(text));
  text.clear();
  return text.size();
}

void moved_then_streamed(std::string text) {
  take(std::move(text));
  std::cout << text; // expected-warning {{cplusplus.Move}}
}

size_t moved_struct(Job job) {
  Job other = std::move(job);
  return job.steps.size(); // expected-warning {{cplusplus.Move}}
}

size_t moved_field(Job job) {
  take(std::move(job.name));
  return job.steps.size();
}

size_t moved_field_used(Job job) {
  take(std::move(job.name));
  return job.name.size(); // expected-warning {{cplusplus.Move}}
}

size_t moved_into_capture(std::vector<int> values) {
  auto task = [kept = std::move(values)] { return kept.size(); };
  return values.size() + task(); // expected-warning {{cplusplus.Move}}
}

int moved_then_looped(std::vector<int> values) {
  auto other = std::move(values);
  int sum = 0;
  for (int value : values) // expected-warning {{cplusplus.Move}}
    sum += value;
  return sum;
}

void moved_into_map(std::map<int, std::string> &map, std::string text) {
  map.emplace(1, std::move(text));
  take(text); // expected-warning {{cplusplus.Move}}
}

void tried_into_map(std::map<int, std::string> &map, std::string text) {
  if (!map.try_emplace(1, std::move(text)).second)
    take(text);
}

void moved_into_set(std::set<std::string> &set, std::string text) {
  set.insert(std::move(text));
  take(text); // expected-warning {{cplusplus.Move}}
}

void moved_conditionally(std::string text, bool early) {
  if (early)
    take(std::move(text));
  if (!early)
    take(text);
}

void refilled_by_getline(std::istream &in) {
  std::string line;
  while (std::getline(in, line))
    take(std::move(line));
}

void swapped_back(std::string a, std::string b) {
  std::string kept = std::move(a);
  a = std::move(b);
  b = std::move(kept);
  take(a);
  take(b);
}

void only_cast(std::string text) {
  std::string &&same = std::move(text);
  take(same);
  take(text);
}

void const_is_copied(const std::string text) {
  take(std::move(text));
  take(text);
}

template <class T> void forwarded_twice(T &&value) {
  take(std::forward<T>(value));
  take(std::forward<T>(value)); // expected-warning {{cplusplus.Move}}
}

void forwards() { forwarded_twice(std::string("a")); }

void returned_after_move(std::string text, std::pair<std::string, int> &out) {
  out = std::make_pair(std::move(text), 1);
  take(text); // expected-warning {{cplusplus.Move}}
}

void tied_again(std::string text) {
  take(std::move(text));
  int n;
  std::tie(text, n) = std::make_pair(std::string("a"), 1);
  take(text);
}

size_t moved_from_optional(std::optional<std::string> text) {
  take(std::move(*text));
  return text->size(); // expected-warning {{cplusplus.Move}}
}
