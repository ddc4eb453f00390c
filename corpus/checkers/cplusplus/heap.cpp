// RUN: cvet verify -std=c++20 %s
// new and delete among copies, exceptions and containers.
#include <algorithm>
#include <any>
#include <atomic>
#include <functional>
#include <iostream>
#include <map>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <thread>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

struct Node {
  int value = 0;
  Node *next = nullptr;

  int get() const { return value; }
};

struct Buffer {
  explicit Buffer(int n) : data(new int[n]) {}

  ~Buffer() { delete[] data; } // expected-warning {{cplusplus.NewDelete}}

  int *data;
};

void shallow_copy() {
  Buffer a(4);
  Buffer b = a;
}

struct Text {
  Text() : data(new char[4]) {}

  Text(const Text &) = delete;

  Text(Text &&other) noexcept : data(std::exchange(other.data, nullptr)) {}

  Text &operator=(Text &&other) noexcept {
    std::swap(data, other.data);
    return *this;
  }

  ~Text() { delete[] data; }

  char *data;
};

Text moved_around() {
  Text a;
  Text b = std::move(a);
  a = Text();
  return b;
}

void texts_in_vector() {
  std::vector<Text> all;
  all.push_back(Text());
  all.emplace_back();
}

struct Cell {
  Cell() : data(new int(0)) {}

  Cell &operator=(const Cell &other) {
    delete data;
    data = new int(*other.data); // expected-warning {{cplusplus.NewDelete}}
    return *this;
  }

  ~Cell() { delete data; }

  int *data;
};

void self_assigned() {
  Cell cell;
  Cell &same = cell;
  cell = same;
}

struct Throwing {
  explicit Throwing(int n) : data(new int[4]) {
    if (n < 0)
      throw std::invalid_argument("n");
  } // expected-warning {{cplusplus.NewDeleteLeaks}}

  ~Throwing() { delete[] data; }

  int *data;
};

void constructor_throws() {
  try {
    Throwing object(-1);
  } catch (const std::exception &) {
  }
}

static void check(int n) {
  if (n < 0)
    throw std::range_error("n");
}

void callee_throws(int n) {
  int *values = new int[4];
  check(n); // expected-warning {{cplusplus.NewDeleteLeaks}}
  delete[] values;
}

void callee_throws_guarded(int n) {
  int *values = new int[4];
  try {
    check(n);
  } catch (...) {
    delete[] values;
    throw;
  }
  delete[] values;
}

void handler_deletes_again(int n) {
  int *value = new int;
  try {
    delete value;
    check(n);
  } catch (const std::range_error &) {
    delete value; // expected-warning {{cplusplus.NewDelete}}
  }
}

void handler_forgets(int n) {
  int *value = new int;
  try {
    check(n);
  } catch (const std::exception &) {
    return; // expected-warning {{cplusplus.NewDeleteLeaks}}
  }
  delete value;
}

int unset_after_catch(int n) {
  int result;
  try {
    check(n);
    result = n;
  } catch (...) {
  }
  return result; // expected-warning {{core.uninitialized.UndefReturn}}
}

template <class F> struct Finally {
  F action;

  ~Finally() { action(); }
};

void scope_guard(int n) {
  int *value = new int;
  Finally guard{[&] { delete value; }};
  check(n);
}

void function_guard() {
  int *value = new int;
  std::function<void()> cleanup = [value] { delete value; };
  cleanup();
}

void kept_in_vector(std::vector<Node *> &all) { all.push_back(new Node); }

void lost_with_vector() {
  std::vector<Node *> all;
  all.push_back(new Node);
} // expected-warning {{cplusplus.NewDeleteLeaks}}

void deleted_from_vector() {
  std::vector<Node *> all;
  for (int i = 0; i < 3; ++i)
    all.push_back(new Node);
  for (Node *node : all)
    delete node;
}

void deleted_by_algorithm() {
  std::vector<Node *> all{new Node, new Node};
  std::for_each(all.begin(), all.end(), [](Node *node) { delete node; });
}

void deleted_by_popping(int n) {
  std::vector<Node *> all;
  for (int i = 0; i < n; ++i)
    all.push_back(new Node);
  while (!all.empty()) {
    delete all.back();
    all.pop_back();
  }
}

int deleted_but_kept() {
  std::vector<Node *> all;
  Node *node = new Node;
  all.push_back(node);
  delete node;
  return all[0]->value; // expected-warning {{cplusplus.NewDelete}}
}

int deleted_but_mapped() {
  std::map<int, Node *> all;
  all[1] = new Node;
  delete all[1];
  return all[1]->value; // expected-warning {{cplusplus.NewDelete}}
}

void kept_in_map(std::map<int, Node *> &all) {
  all[1] = new Node;
  all.insert({2, new Node});
  all.emplace(3, new Node);
}

std::tuple<Node *, int> kept_in_tuple() { return {new Node, 1}; }

std::pair<Node *, int> kept_in_pair() { return std::make_pair(new Node, 1); }

std::optional<Node *> kept_in_optional() { return new Node; }

std::variant<Node *, int> kept_in_variant() { return new Node; }

std::any kept_in_any() { return new Node; }

void kept_in_atomic(std::atomic<Node *> &head) {
  Node *node = new Node;
  node->next = head.load();
  while (!head.compare_exchange_weak(node->next, node)) {
  }
}

void given_to_thread() {
  Node *node = new Node;
  std::thread([node] { delete node; }).detach();
}

void printed_and_lost() {
  char *text = new char[4]();
  std::cout << text;
} // expected-warning {{cplusplus.NewDeleteLeaks}}

void filled_and_lost() {
  int *values = new int[4];
  std::fill(values, values + 4, 0);
} // expected-warning {{cplusplus.NewDeleteLeaks}}

std::string copied_and_lost() {
  char *text = new char[4]();
  return std::string(text); // expected-warning {{cplusplus.NewDeleteLeaks}}
}

void placed() {
  alignas(Node) char storage[sizeof(Node)];
  Node *node = new (storage) Node;
  node->~Node();
}

void placed_in_heap() {
  void *storage = ::operator new(sizeof(Node));
  Node *node = new (storage) Node;
  node->~Node();
  ::operator delete(storage);
}

void operator_new_lost() {
  void *storage = ::operator new(4);
  (void)storage;
} // expected-warning {{cplusplus.NewDeleteLeaks}}

int without_throwing() {
  Node *node = new (std::nothrow) Node;
  if (!node)
    return 0;
  int value = node->value;
  delete node;
  return value;
}

void list_deleted_wrongly(Node *head) {
  for (Node *node = head; node; node = node->next) // expected-warning {{cplusplus.NewDelete}}
    delete node;
}

struct Session {
  int id = 0;

  void close() { delete this; }
};

int after_delete_this() {
  auto *session = new Session;
  session->close();
  return session->id; // expected-warning {{cplusplus.NewDelete}}
}

struct Widget {
  explicit Widget(Widget *parent) {
    if (parent)
      parent->children.push_back(this);
  }

  std::vector<Widget *> children;
};

void owned_by_parent(Widget &parent) { new Widget(&parent); }

struct Shared {
  std::atomic<int> holders{1};

  void hold() { holders.fetch_add(1); }

  void drop() {
    if (holders.fetch_sub(1) == 1)
      delete this;
  }

  int value = 0;
};

int atomic_holds() {
  auto *shared = new Shared;
  shared->hold();
  shared->drop();
  int value = shared->value;
  shared->drop();
  return value;
}

int atomic_drops_too_often() {
  auto *shared = new Shared;
  shared->drop();
  return shared->value; // expected-warning {{cplusplus.NewDelete}}
}

struct Plain {
  int x;
};

struct Extended : Plain {
  int *data = new int;

  ~Extended() { delete data; }
};

void destructor_not_virtual() {
  Plain *plain = new Extended;
  delete plain; // expected-warning {{cplusplus.NewDeleteLeaks}}
}

void array_of_owners() {
  Buffer *none = nullptr;
  delete none;
  Text *texts = new Text[2];
  delete[] texts;
}
