// RUN: cvet verify -std=c++17 %s
#include <memory>
#include <string>
#include <utility>
#include <vector>

struct Buffer {
  Buffer();
  Buffer(const Buffer &);
  Buffer(Buffer &&);
  Buffer &operator=(Buffer &&);
  ~Buffer();
  int size() const;
  bool empty() const;
  void clear();
};
void sink(Buffer);
void refill(Buffer &);
void print(const std::string &);

int method_after_move() {
  Buffer buffer;
  sink(std::move(buffer)); // expected-note {{Object 'buffer' is moved}}
  return buffer.size(); // expected-warning {{Method called on moved-from object 'buffer'}}
}

void moved_in_a_loop(Buffer buffer, int rounds) {
  for (int round = 0; round < rounds; ++round)
    sink(std::move(buffer)); // expected-warning {{Moved-from object 'buffer' is moved}}
}

void made_anew_in_a_loop(int rounds) {
  for (int round = 0; round < rounds; ++round) {
    Buffer buffer;
    sink(std::move(buffer));
  }
}

void copied_after_move(Buffer &&buffer) {
  sink(std::move(buffer));
  sink(buffer); // expected-warning {{Moved-from object 'buffer' is copied}}
}

int given_a_new_state(Buffer buffer) {
  sink(std::move(buffer));
  buffer.clear();
  sink(std::move(buffer));
  buffer = Buffer();
  sink(std::move(buffer));
  refill(buffer);
  return buffer.size();
}

int moved_on_another_path(Buffer buffer, bool done) {
  if (done)
    sink(std::move(buffer));
  return done ? 0 : buffer.size();
}

void passed_after_move(std::vector<std::string> &all, std::string name) {
  all.emplace_back(std::move(name));
  print(name); // expected-warning {{Moved-from object 'name' is used}}
}

void swapped_back(std::string first, std::string second) {
  std::string taken = std::move(first);
  first.swap(second);
  print(first);
}

int tested_after_move(std::unique_ptr<int> value, std::unique_ptr<int> &other, bool hands_over) {
  if (hands_over)
    other = std::move(value);
  return value ? *value : 0;
}

int dereferenced_after_move(std::unique_ptr<int> value, std::unique_ptr<int> &other) {
  other = std::move(value);
  return *value; // expected-warning {{Dereference of moved-from smart pointer 'value'}}
}

struct Account {
  explicit Account(std::string owner) : owner(std::move(owner)) {
    is_named = !owner.empty(); // expected-warning {{moved-from object 'owner'}}
  }
  void attach(std::unique_ptr<int> limit) {
    this->limit = std::move(limit);
    is_named = this->limit != nullptr;
  }
  std::string owner;
  std::unique_ptr<int> limit;
  bool is_named;
};

struct Tagged : Buffer {
  Tagged(Tagged &&other) : Buffer(std::move(other)), tag(std::move(other.tag)) {}
  std::string tag;
};
