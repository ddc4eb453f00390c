// RUN: cvet verify -std=c++20 %s
// Where the standard ends iterators and references, and where it does not.
#include <deque>
#include <forward_list>
#include <list>
#include <memory>
#include <queue>
#include <stack>
#include <string>
#include <unordered_map>
#include <vector>

void use(int);

void assigns_to_present_keys(std::unordered_map<int, int> &all) {
  for (auto it = all.begin(); it != all.end(); ++it) {
    all.insert_or_assign(it->first, 0);
    all[it->first] = 1;
  }
}

void assigns_through_copied_keys(std::unordered_map<std::string, int> &all) {
  for (auto [key, value] : all)
    all[key] = value + 1;
}

void inserts_into_reserved_room() {
  std::unordered_map<long, int> all;
  all.reserve(100);
  all[1] = 1;
  auto it = all.find(1);
  all.insert({2, 2});
  ++it;
}

void adds_keys_while_walking(std::unordered_map<int, int> &all) {
  for (auto it = all.begin(); it != all.end(); ++it) // expected-warning {{after an insertion}}
    all[it->first + 1000] = 0;
}

void rehashed(std::unordered_map<int, int> &all) {
  auto it = all.find(1);
  int &value = it->second;
  all.rehash(1000);
  use(value);
  use(it->second); // expected-warning {{cplusplus.InnerPointer}}
}

void reserves_less_than_the_size(std::vector<short> &all) {
  if (all.size() < 4)
    return;
  short *first = &all[0];
  all.reserve(2);
  use(*first);
}

void shrunk_by_resize() {
  std::vector<int> all(8);
  int &last = all[7];
  all.resize(2);
  use(last); // expected-warning {{cplusplus.InnerPointer}}
}

void kept_by_resize() {
  std::vector<int> all(8);
  int &first = all[1];
  all.resize(2);
  use(first);
}

bool old_end() {
  std::vector<long> all;
  all.reserve(4);
  auto end = all.end();
  all.push_back(1);
  return all.begin() == end; // expected-warning {{cplusplus.InnerPointer}}
}

void pushed_onto_a_heap(std::priority_queue<int> &heap) {
  const int &top = heap.top();
  heap.push(1);
  use(top); // expected-warning {{cplusplus.InnerPointer}}
}

void pushed_onto_stacks(std::stack<int> &on_deque, std::stack<int, std::vector<int>> &on_vector) {
  int &kept = on_deque.top(), &moved = on_vector.top();
  on_deque.push(1);
  on_vector.push(1);
  use(kept);
  use(moved); // expected-warning {{cplusplus.InnerPointer}}
}

void inserted_inside_a_deque(std::deque<int> &all) {
  int &first = all.front();
  all.insert(all.end(), 4);
  use(first);
  all.insert(all.begin() + 2, 5);
  use(first); // expected-warning {{cplusplus.InnerPointer}}
}

void erased_inside_a_deque(std::deque<int> &all) {
  int &first = all.front();
  all.erase(all.begin() + 2);
  use(first); // expected-warning {{cplusplus.InnerPointer}}
}

void removed_from_a_list() {
  std::list<int> all{1, 2};
  int &first = all.front();
  all.remove(2);
  use(first);
  all.remove(first);
  use(first); // expected-warning {{cplusplus.InnerPointer}}
}

void removed_by_value() {
  std::list<int> all{1, 2};
  int &first = all.front();
  all.remove(1);
  use(first); // expected-warning {{cplusplus.InnerPointer}}
}

void list_resized() {
  std::list<int> all{1, 2, 3};
  int &first = all.front(), &last = all.back();
  all.resize(2);
  use(first);
  use(last); // expected-warning {{cplusplus.InnerPointer}}
}

void list_range_erased(std::list<int> &all) {
  if (all.empty())
    return;
  int &first = all.front();
  all.erase(all.begin(), all.end());
  use(first); // expected-warning {{cplusplus.InnerPointer}}
}

void forward_list_popped(std::forward_list<int> &all) {
  int &first = all.front();
  all.push_front(1);
  all.pop_front();
  use(first);
  int &again = all.front();
  all.erase_after(all.before_begin());
  use(again); // expected-warning {{cplusplus.InnerPointer}}
}

void forward_list_successor_erased(std::forward_list<int> &all) {
  auto first = all.begin();
  auto second = std::next(first);
  all.erase_after(first);
  use(*first);
  use(*second); // expected-warning {{cplusplus.InnerPointer}}
}

void forward_list_filtered(std::forward_list<int> &all) {
  auto before = all.before_begin();
  for (auto it = all.begin(); it != all.end();)
    it = *it < 0 ? all.erase_after(before) : (before = it, std::next(it));
}

int forward_list_empty() {
  std::forward_list<int> all;
  return all.front(); // expected-warning {{an empty 'std::forward_list'}}
}

void array_owners() {
  std::shared_ptr<int[]> right(new int[2]);
  auto made = std::make_shared<int[]>(2);
  std::shared_ptr<int[]> wrong(new int);
} // expected-warning {{should be deallocated by 'delete', not 'delete[]'}}

bool compared_with_null(const std::string &text) {
  const char *other = nullptr;
  return text == other; // expected-warning {{must not be null}}
}
