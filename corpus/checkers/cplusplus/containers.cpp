// RUN: cvet verify -std=c++20 %s
#include <algorithm>
#include <deque>
#include <list>
#include <map>
#include <queue>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

void show(const char *);

int reference_across_push(std::vector<int> &values) {
  int &first = values[0]; // expected-note {{Pointer to inner buffer of 'std::vector' obtained here}}
  values.push_back(1); // expected-note {{reallocated by call to 'push_back'}}
  return first; // expected-warning {{cplusplus.InnerPointer}}
}

int room_was_tested(std::vector<int> &values) {
  int &first = values[0];
  if (values.size() < values.capacity())
    values.push_back(1);
  return first;
}

long within_reserve() {
  std::vector<long> values;
  values.reserve(2);
  values.push_back(1);
  long &first = values.front();
  values.push_back(2);
  return first;
}

long beyond_reserve() {
  std::vector<long> values;
  values.reserve(1);
  values.push_back(1);
  long &first = values.front();
  values.push_back(2);
  return first; // expected-warning {{cplusplus.InnerPointer}}
}

long reserved_for_a_loop(unsigned count) {
  std::vector<long> values;
  values.reserve(count + 1);
  long *first = &values.emplace_back(0);
  for (unsigned index = 0; index < count; ++index)
    values.push_back(index);
  return *first;
}

void pushes_its_own_element(std::vector<int> &values) { values.push_back(values.back()); }

void grows_while_iterating(std::vector<int> &values) {
  for (int value : values) // expected-warning {{cplusplus.InnerPointer}}
    if (value < 0)
      values.push_back(-value);
}

void erases_while_iterating(std::vector<int> &values) {
  for (auto at = values.begin(); at != values.end(); ++at) // expected-warning {{cplusplus.InnerPointer}}
    if (*at < 0)
      values.erase(at);
}

void erases_correctly(std::vector<int> &values) {
  for (auto at = values.begin(); at != values.end();)
    if (*at < 0)
      at = values.erase(at);
    else
      ++at;
  values.erase(std::remove(values.begin(), values.end(), 7), values.end());
}

int before_the_erased(std::vector<int> &values) {
  int &first = values[0];
  values.erase(values.begin() + 2);
  return first;
}

int after_the_erased(std::vector<int> &values) {
  int &fourth = values[3];
  values.erase(values.begin() + 2);
  return fourth; // expected-warning {{cplusplus.InnerPointer}}
}

int popped(std::vector<int> &stack) {
  const int &top = stack.back();
  stack.pop_back();
  return top; // expected-warning {{cplusplus.InnerPointer}}
}

int found_then_cleared(std::vector<int> &values) {
  auto at = std::find(values.begin(), values.end(), 3);
  if (at == values.end())
    return 0;
  values.clear();
  return *at; // expected-warning {{cplusplus.InnerPointer}}
}

int storage_follows_a_move(std::vector<int> from) {
  int *data = from.data();
  std::vector<int> to = std::move(from), other;
  other.swap(to);
  return *data;
}

int span_of_grown(std::vector<int> &values) {
  std::span<int> window(values);
  values.push_back(4);
  return window[0]; // expected-warning {{cplusplus.InnerPointer}}
}

void string_inside_vector(std::vector<std::string> &names) {
  const char *first = names[0].c_str();
  names.clear();
  show(first); // expected-warning {{cplusplus.InnerPointer}}
}

void pointer_kept_in_vector() {
  std::vector<const char *> arguments;
  {
    std::string flag = "-v";
    arguments.push_back(flag.c_str());
  }
  show(arguments[0]); // expected-possible {{cplusplus.InnerPointer}}
}

char view_kept_in_vector(const std::string &lasting) {
  std::vector<std::string_view> views;
  views.emplace_back(lasting);
  views.push_back(lasting + "x");
  char first = views[0][0];
  return first + views[1][0]; // expected-warning {{cplusplus.InnerPointer}}
}

int map_nodes_stay(std::map<int, int> &totals) {
  int &total = totals[1];
  totals[2] = 5;
  totals.emplace(3, 4);
  totals.erase(2);
  return total;
}

int map_node_erased(std::map<int, int> &totals, int key) {
  auto at = totals.find(key); // expected-note {{Pointer to element of 'std::map' obtained here}}
  if (at == totals.end())
    return 0;
  totals.erase(at); // expected-note {{Element of 'std::map' deallocated by call to 'erase'}}
  return at->second; // expected-warning {{cplusplus.InnerPointer}}
}

int map_key_erased(std::map<int, int> &totals, int key) {
  int &total = totals[key];
  totals.erase(key);
  return total; // expected-warning {{cplusplus.InnerPointer}}
}

void list_erased_while_iterating(std::list<int> &values) {
  for (auto at = values.begin(); at != values.end(); ++at) // expected-warning {{cplusplus.InnerPointer}}
    if (*at == 0)
      values.erase(at);
}

void list_erased_correctly(std::list<int> &values) {
  for (auto at = values.begin(); at != values.end();)
    if (*at == 0)
      values.erase(at++);
    else
      ++at;
}

int deque_references_survive_push(std::deque<int> &values) {
  int &first = values.front();
  values.push_back(1);
  values.push_front(2);
  values.pop_front();
  return first;
}

void deque_iterators_do_not(std::deque<int> &values) {
  for (int value : values) // expected-warning {{after an insertion invalidated it}}
    if (value > 9)
      values.push_back(value / 10);
}

void rehashed_while_iterating(std::unordered_map<int, int> &links) {
  for (auto &link : links) // expected-warning {{after an insertion invalidated it}}
    links.emplace(link.second, link.first);
}

int queue_front_popped(std::queue<int> &jobs) {
  int &next = jobs.front();
  jobs.pop();
  return next; // expected-warning {{cplusplus.InnerPointer}}
}

int loop_runs_if_not_empty(const std::vector<int> &values, const std::map<int, int> &totals) {
  if (values.empty() || totals.empty())
    return 0;
  int last, total;
  for (int value : values)
    last = value;
  for (auto &[key, amount] : totals)
    total = amount;
  return last + total;
}
