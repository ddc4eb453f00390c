// RUN: cvet verify -std=c++20 %s
// Pointers, references and iterators into containers.
#include <algorithm>
#include <deque>
#include <forward_list>
#include <list>
#include <map>
#include <memory>
#include <queue>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <variant>
#include <vector>

void show(const char *);
std::string make_text();

struct Item {
  int id;
  std::string name;
};

std::vector<int> make_values();

struct Bag {
  std::vector<int> values;

  const std::vector<int> &all() const { return values; }
};

Bag make_bag();

int loop_over_temporary() {
  int sum = 0;
  for (int value : make_values())
    sum += value;
  return sum;
}

int loop_into_temporary() {
  int sum = 0;
  for (int value : make_bag().all()) // expected-warning {{core.StackAddressEscape}}
    sum += value;
  return sum;
}

int front_of_temporary() {
  const int &first = make_values().front();
  return first; // expected-warning {{cplusplus.InnerPointer}}
}

int iterator_of_temporary() {
  auto at = make_values().begin();
  return *at; // expected-warning {{cplusplus.InnerPointer}}
}

int span_of_temporary() {
  std::span<const int> values = make_values();
  return values[0]; // expected-warning {{cplusplus.InnerPointer}}
}

std::span<const int> span_of_local() {
  std::vector<int> values(3);
  return values; // expected-warning {{cplusplus.InnerPointer}}
}

std::span<int> span_of_array() {
  int values[3] = {};
  return values; // expected-warning {{core.StackAddressEscape}}
}

int *data_of_local() {
  std::vector<int> values(3);
  return values.data(); // expected-warning {{cplusplus.InnerPointer}}
}

const Item &element_of_local() {
  std::vector<Item> items(1);
  return items[0]; // expected-warning {{cplusplus.InnerPointer}}
}

int back_then_pop(std::vector<Item> &items) {
  Item &last = items.back();
  items.pop_back();
  return last.id; // expected-warning {{cplusplus.InnerPointer}}
}

int copy_then_pop(std::vector<Item> &items) {
  Item last = std::move(items.back());
  items.pop_back();
  return last.id;
}

int front_then_pop_back(std::vector<int> &values) {
  int &first = values.front();
  values.pop_back();
  return first;
}

// A known miss.
int both_ends_then_pop() {
  std::vector<int> values{1, 2, 3};
  int &first = values.front(), &last = values.back();
  values.pop_back();
  return first + last;
}

int found_then_grown(std::vector<int> &values) {
  auto at = std::find(values.begin(), values.end(), 3);
  values.push_back(1);
  return *at; // expected-warning {{cplusplus.InnerPointer}}
}

int found_by_ranges(std::vector<int> &values) {
  auto at = std::ranges::find(values, 3);
  values.push_back(1);
  return *at; // expected-warning {{cplusplus.InnerPointer}}
}

int reverse_iterator(std::vector<int> &values) {
  auto at = values.rbegin();
  values.clear();
  return *at; // expected-warning {{cplusplus.InnerPointer}}
}

void erase_remove(std::vector<int> &values) {
  values.erase(std::remove(values.begin(), values.end(), 0), values.end());
}

int assigned_a_list(std::vector<int> &values) {
  int &first = values[0];
  values = {1, 2};
  return first; // expected-warning {{cplusplus.InnerPointer}}
}

void indexed_growth(std::vector<int> &values) {
  for (size_t i = 0; i < values.size(); ++i)
    if (values[i] < 0)
      values.push_back(-values[i]);
}

void grows_then_leaves(std::vector<int> &values) {
  for (int value : values)
    if (value < 0) {
      values.push_back(1);
      break;
    }
}

void insert_uses_result(std::vector<int> &values) {
  for (auto at = values.begin(); at != values.end(); ++at)
    if (*at == 0) {
      at = values.insert(at, 1);
      ++at;
    }
}

int swapped_vectors(std::vector<int> &a, std::vector<int> &b) {
  int &first = a[0];
  std::swap(a, b);
  return first;
}

int moved_vector() {
  std::vector<int> a{1};
  int *first = a.data();
  std::vector<int> b = std::move(a);
  return *first;
}

int nested(std::vector<std::vector<int>> &rows) {
  auto &row = rows[0];
  rows.emplace_back();
  return row.size(); // expected-warning {{cplusplus.InnerPointer}}
}

int nested_element_survives(std::vector<std::vector<int>> &rows) {
  int &cell = rows[0][0];
  rows.emplace_back();
  return cell;
}

int pointee_survives(std::vector<std::unique_ptr<Item>> &items) {
  Item *first = items[0].get();
  items.push_back(nullptr);
  return first->id;
}

int pointee_cleared() {
  std::vector<std::unique_ptr<Item>> items;
  items.push_back(std::make_unique<Item>());
  Item *first = items[0].get();
  items.clear();
  return first->id; // expected-warning {{cplusplus.NewDelete}}
}

struct Registry {
  std::vector<Item> items;

  Item *add(int id) {
    items.push_back({id, ""});
    return &items.back();
  }
};

int two_additions() {
  Registry registry;
  Item *first = registry.add(1);
  registry.add(2);
  return first->id; // expected-warning {{cplusplus.InnerPointer}}
}

int emplaced_twice() {
  std::vector<Item> items;
  Item &first = items.emplace_back();
  items.emplace_back();
  return first.id; // expected-warning {{cplusplus.InnerPointer}}
}

int map_erased_by_key(std::map<int, int> &map) {
  int &value = map[1];
  map.erase(1);
  return value; // expected-warning {{cplusplus.InnerPointer}}
}

int map_other_key(std::map<int, int> &map) {
  int &value = map[1];
  map.erase(2);
  map[3] = 1;
  return value;
}

int map_string_key(std::map<std::string, int> &map, const std::string &key) {
  int &value = map[key];
  map.erase(key);
  return value; // expected-warning {{cplusplus.InnerPointer}}
}

int map_literal_key(std::map<std::string, int> &map) {
  int &value = map["a"];
  map.erase("a");
  return value; // expected-warning {{cplusplus.InnerPointer}}
}

int map_other_literal(std::map<std::string, int> &map) {
  int &value = map["a"];
  map.erase("b");
  return value;
}

int map_erased_iterator(std::map<int, int> &map) {
  auto at = map.find(1);
  if (at == map.end())
    return 0;
  map.erase(at);
  return at->second; // expected-warning {{cplusplus.InnerPointer}}
}

void map_erase_in_loop(std::map<int, int> &map) {
  for (auto at = map.begin(); at != map.end(); ++at) // expected-warning {{cplusplus.InnerPointer}}
    if (at->second)
      map.erase(at);
}

void map_erase_postfix(std::map<int, int> &map) {
  for (auto at = map.begin(); at != map.end();)
    if (at->second)
      map.erase(at++);
    else
      ++at;
}

void map_erase_in_range_loop(std::map<int, int> &map) {
  for (auto &[key, value] : map) // expected-warning {{cplusplus.InnerPointer}}
    if (value)
      map.erase(key);
}

void set_erase_in_range_loop(std::set<int> &set) {
  for (int value : set) // expected-warning {{cplusplus.InnerPointer}}
    if (value > 3)
      set.erase(value);
}

void map_string_cleared(std::map<int, std::string> &map) {
  const char *text = map[1].c_str();
  map.clear();
  show(text); // expected-warning {{cplusplus.InnerPointer}}
}

void map_string_assigned(std::map<int, std::string> &map) {
  const char *text = map[1].c_str();
  map[1] = "other";
  show(text); // expected-warning {{cplusplus.InnerPointer}}
}

int hashed_reference(std::unordered_map<int, int> &map) {
  int &value = map[1];
  map[2] = 1;
  return value;
}

int inserted_then_erased(std::map<int, int> &map) {
  auto [at, is_new] = map.insert({1, 2});
  map.erase(at);
  return at->second; // expected-warning {{cplusplus.InnerPointer}}
}

int list_popped(std::list<int> &list) {
  int &first = list.front();
  list.pop_front();
  return first; // expected-warning {{cplusplus.InnerPointer}}
}

int list_spliced(std::list<int> &from, std::list<int> &to) {
  auto at = from.begin();
  to.splice(to.end(), from, at);
  from.clear();
  return *at;
}

int list_swapped(std::list<int> &a, std::list<int> &b) {
  int &first = a.front();
  a.swap(b);
  a.clear();
  return first;
}

int list_moved(std::list<int> &a) {
  int &first = a.front();
  std::list<int> b = std::move(a);
  a.clear();
  return first;
}

int node_extracted(std::map<int, int> &map) {
  int &value = map[1];
  auto node = map.extract(1);
  map.clear();
  return value;
}

int forward_list_popped(std::forward_list<int> &list) {
  int &first = list.front();
  list.pop_front();
  return first; // expected-warning {{cplusplus.InnerPointer}}
}

int queue_popped(std::queue<Item> &queue) {
  const Item &next = queue.front();
  queue.pop();
  return next.id; // expected-warning {{cplusplus.InnerPointer}}
}

int heap_popped(std::priority_queue<int> &queue) {
  const int &best = queue.top();
  queue.pop();
  return best; // expected-warning {{cplusplus.InnerPointer}}
}

int deque_reference(std::deque<int> &deque) {
  int &first = deque.front();
  deque.push_back(1);
  return first;
}

int deque_iterator(std::deque<int> &deque) {
  auto at = deque.begin();
  deque.push_back(1);
  return *at; // expected-warning {{cplusplus.InnerPointer}}
}

const int &map_of_local() {
  std::map<int, int> map;
  return map[1]; // expected-warning {{cplusplus.InnerPointer}}
}

char view_in_map() {
  std::map<int, std::string_view> names;
  {
    std::string text = make_text();
    names[1] = text;
  }
  return names[1][0]; // expected-warning {{cplusplus.InnerPointer}}
}

char view_in_deque() {
  std::deque<std::string_view> names;
  names.push_back(make_text());
  return names.front()[0]; // expected-warning {{cplusplus.InnerPointer}}
}

char view_in_struct_in_vector() {
  struct Token {
    std::string_view text;
    int kind;
  };

  std::vector<Token> tokens;
  {
    std::string text = make_text();
    tokens.push_back({text, 1});
  }
  return tokens[0].text[0]; // expected-warning {{cplusplus.InnerPointer}}
}

char emplaced_view() {
  std::vector<std::string_view> views;
  views.emplace_back(make_text());
  return views.back()[0]; // expected-warning {{cplusplus.InnerPointer}}
}

char listed_views() {
  std::vector<std::string_view> views{make_text(), "b"};
  return views[0][0]; // expected-warning {{cplusplus.InnerPointer}}
}

int pointer_to_loop_local() {
  std::vector<int *> all;
  for (int i = 0; i < 2; ++i) {
    int value = i;
    all.push_back(&value);
  }
  return *all[0]; // expected-warning {{core.StackAddressEscape}}
}

int variant_replaced() {
  std::variant<int, std::string> value = std::string("abc");
  const char *text = std::get<std::string>(value).c_str();
  value = 1;
  return text[0]; // expected-warning {{cplusplus.InnerPointer}}
}
