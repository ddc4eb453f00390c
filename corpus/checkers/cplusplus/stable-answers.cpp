// RUN: cvet verify -std=c++20 %s
// Questions that have one answer for as long as nothing changes.
#include <algorithm>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

struct Slot {
  int *value;
};
const std::string left_name = "left", right_name = "right";
constexpr std::string_view up_name = "up", down_name = "down";

void one_literal(Slot &slot, const std::string &side) {
  if (side == "left")
    slot.value = new int;
  if (!("right" != side))
    slot.value = new int;
  if (side.compare("up") == 0)
    slot.value = new int;
  if (side.empty())
    slot.value = new int;
}

void one_constant_string(Slot &slot, const std::string &side) {
  if (side == left_name)
    slot.value = new int;
  if (side == right_name)
    slot.value = new int;
}

void one_constant_view(Slot &slot, std::string_view side) {
  if (side == up_name)
    slot.value = new int;
  if (side == down_name)
    slot.value = new int;
  if (side == "left")
    slot.value = new int;
}

int size_of_a_constant_view() {
  return 10 / (up_name.size() - 2); // expected-warning {{Division by zero}}
}

int edited_in_place() {
  std::string side = "left";
  int *none = nullptr;
  if (side != "left")
    return *none;
  side[0] = 'h';
  return side == "left" ? 0 : *none; // expected-warning {{null pointer}}
}

class Shelf {
  std::shared_ptr<std::vector<int>> items;
  void detach() {
    if (items.use_count() != 1)
      items = std::make_shared<std::vector<int>>(*items);
  }

public:
  int &first() {
    detach();
    return items->front();
  }
};

int detached_once(Shelf &shelf) {
  int &item = shelf.first();
  shelf.first() = 2;
  return item;
}

int owners_are_counted() {
  auto first = std::make_shared<int>();
  auto second = first;
  return 10 / (first.use_count() - 2); // expected-warning {{Division by zero}}
}

int a_copy_is_one_more(const std::shared_ptr<int> &shared) {
  long before = shared.use_count();
  int *none = nullptr;
  auto copy = shared;
  return before == 1 && copy.use_count() == 1 ? *none : 0;
}

struct Cell {
  int row, column;
  bool operator<(const Cell &) const;
};

template <class Container, class Key> int asked_twice(Container &all, const Key &key) {
  int one = 1, *value = nullptr;
  if (all.count(key))
    value = &one;
  all.begin();
  return all.find(key) != all.end() ? *value : 0;
}
template int asked_twice(std::set<Cell> &, const Cell &);
template int asked_twice(std::multimap<int, int> &, const int &);
template int asked_twice(std::map<std::string, int> &, const char *const &);
template int asked_twice(std::map<std::string, int, std::less<>> &, const std::string_view &);

int asked_with_two_pairs(const std::set<std::pair<int, int>> &edges, int from, int to) {
  int one = 1, *value = nullptr;
  if (edges.contains({from, to}))
    value = &one;
  return edges.contains({from, to}) ? *value : 0;
}

int bounded_twice(std::set<int> &all, int key) {
  int one = 1, *value = nullptr;
  if (all.lower_bound(key) != all.end())
    value = &one;
  return all.lower_bound(key) != all.end() ? *value : 0;
}

int searched_twice(std::vector<int> &all, int key) {
  int one = 1, *value = nullptr;
  if (std::find(all.begin(), all.end(), key) != all.end())
    value = &one;
  return std::find(all.begin(), all.end(), key) != all.end() ? *value : 0;
}

int added_between(std::map<int, int> &all, int key, int other) {
  if (all.count(key))
    return 0;
  all[other] = 1;
  int *value = nullptr;
  return all.count(key) ? *value : 0; // expected-warning {{null pointer}}
}

struct ByTens {
  bool operator()(int a, int b) const { return a / 10 < b / 10; }
};

int keys_that_the_comparator_equates() {
  std::map<int, int, ByTens> all;
  all[1] = 0;
  all[2] = 5;
  return 10 / all[1];
}

struct Cursor {
  const char *at;
  void rebase(const char *from, const char *to) { at = to + (at - from); }
  void peek(const char *from) { at = *from ? from : nullptr; }
};

void stale_pointer_for_its_value(Cursor &cursor, std::string &text) {
  const char *before = text.data();
  text += "more";
  cursor.rebase(before, text.data());
  cursor.peek(before); // expected-warning {{used after re/deallocation}}
}

char stale_view_for_its_value(Cursor &cursor, std::string &text) {
  std::string_view before = text;
  text += "more";
  cursor.at = text.data() + (cursor.at - before.data());
  return before.data()[0]; // expected-warning {{used after re/deallocation}}
}
