// RUN: cvet verify -std=c++20 %s
// Common uses of the standard library, most of them correct.
#include <algorithm>
#include <array>
#include <atomic>
#include <bitset>
#include <charconv>
#include <condition_variable>
#include <cstring>
#include <functional>
#include <future>
#include <iterator>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>
#include <queue>
#include <set>
#include <span>
#include <sstream>
#include <stack>
#include <string>
#include <string_view>
#include <thread>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <variant>
#include <vector>

void show(const char *);
int input();
void use(int);

struct Node {
  int value = 0;
  Node *next = nullptr;

  int get() const { return value; }
};

int set_by_worker() {
  int *result = nullptr;
  int n = 1;
  std::thread worker([&] { result = &n; });
  worker.join();
  return *result;
}

int set_by_task() {
  int parts = 0;
  auto task = std::async([&] { parts = 2; });
  task.get();
  return 1 / parts;
}

int reset_before_join() {
  int parts = 1;
  std::thread worker([&] { parts = 2; });
  parts = 0;
  worker.join();
  return 1 / parts;
}

struct Channel {
  std::mutex mutex;
  std::condition_variable ready;
  Node *item = nullptr;

  int take() {
    std::unique_lock lock(mutex);
    item = nullptr;
    ready.wait(lock, [this] { return item != nullptr; });
    return item->value;
  }

  int poll() {
    std::unique_lock lock(mutex);
    if (!item)
      ready.wait(lock);
    return item->value;
  }
};

static int visited;

int set_by_callback(const std::vector<int> &values) {
  visited = 0;
  std::for_each(values.begin(), values.end(), [](int) { ++visited; });
  return 1 / visited;
}

int stored_then_reset() {
  int parts = 1;
  std::vector<std::function<void()>> hooks;
  for (int i = input(); i > 0; --i)
    use(i);
  hooks.push_back([&] { parts = 2; });
  parts = 0;
  for (auto &hook : hooks)
    hook();
  return 1 / parts;
}

int bound_call() {
  int parts = 0;
  auto set = std::bind([](int &target) { target = 2; }, std::ref(parts));
  set();
  return 1 / parts;
}

int parsed(std::string_view text) {
  int n;
  auto result = std::from_chars(text.data(), text.data() + text.size(), n);
  return result.ec == std::errc() ? n : 0;
}

int back_inserted(const std::vector<int> &from) {
  std::vector<int> to;
  std::copy(from.begin(), from.end(), std::back_inserter(to));
  return to.front();
}

int inserter_kept() {
  std::vector<int> to;
  auto out = std::back_inserter(to);
  to.clear();
  *out++ = 1;
  return to.front();
}

int filled_by_loop(int count) {
  std::vector<int> values;
  for (int i = 0; i < count; ++i)
    values.push_back(i);
  return values[0];
}

int zeros_counted(const std::vector<int> &samples) {
  std::vector<int> counts(4);
  for (int sample : samples)
    ++counts[sample & 3];
  return counts[0] ? 10 / counts[0] : 0;
}

int zeros_filled() {
  std::vector<int> values(3);
  std::iota(values.begin(), values.end(), 1);
  return 1 / values[0];
}

int zeros_filled_by_span() {
  std::vector<int> values(3);
  std::span<int> all = values;
  all[0] = 1;
  return 1 / values[0];
}

int zeros_filled_backwards() {
  std::vector<int> values(2);
  for (auto at = values.rbegin(); at != values.rend(); ++at)
    *at = 1;
  return 1 / values[0];
}

int zeros_filled_by_ranges() {
  std::vector<int> values(2);
  std::ranges::fill(values, 1);
  return 1 / values[0];
}

int zeros_filled_by_search() {
  std::vector<int> values(2);
  *std::find(values.begin(), values.end(), 0) = 1;
  return 1 / values[0];
}

int zeros_filled_by_copy() {
  std::vector<int> values(2);
  int one = 1;
  std::memcpy(values.data(), &one, sizeof one);
  return 1 / values[0];
}

int grid() {
  std::vector<std::vector<int>> rows(2, std::vector<int>(2));
  rows[0][0] = 1;
  return 1 / rows[0][0];
}

int drained() {
  std::queue<int> queue;
  queue.push(1);
  int sum = 0;
  while (!queue.empty()) {
    int next = queue.front();
    queue.pop();
    if (next < input())
      queue.push(next + 1);
    sum += next;
  }
  return sum;
}

int popped_too_often() {
  std::stack<int> stack;
  stack.push(1);
  stack.pop();
  return stack.top(); // expected-warning {{cplusplus.ContainerBounds}}
}

int stack_order() {
  std::stack<int> stack;
  stack.push(0);
  stack.push(1);
  return 1 / stack.top();
}

int list_order() {
  std::list<int> list;
  list.push_back(0);
  list.push_front(1);
  return 1 / list.front();
}

int list_sorted() {
  std::list<int> list;
  list.push_back(0);
  list.push_back(-1);
  list.sort();
  return 1 / list.front();
}

int heap_order() {
  std::priority_queue<int> heap;
  heap.push(0);
  heap.push(1);
  return 1 / heap.top();
}

int map_bumped() {
  std::map<int, int> counts;
  counts[1] = 0;
  for (auto &entry : counts)
    ++entry.second;
  return 1 / counts[1];
}

int map_alias(std::map<int, int> &counts, int a, int b) {
  counts[a] = 0;
  if (a == b) {
    counts[b] = 1;
    return 1 / counts[a];
  }
  return 0;
}

int map_inserted_when_missing(std::map<int, int> &map, int key) {
  auto at = map.find(key);
  if (at == map.end())
    at = map.insert({key, 1}).first;
  return at->second;
}

int map_added_when_missing(std::map<int, int> &map, int key) {
  if (map.find(key) == map.end())
    map[key] = 1;
  return map.find(key)->second;
}

void refill(std::map<int, int> &);

int map_refilled_when_missing(std::map<int, int> &map, int key) {
  if (!map.count(key))
    refill(map);
  return map.find(key)->second;
}

int map_erased_then_added(std::map<int, int> &map) {
  map[1] = 1;
  map.erase(1);
  map[1] = 2;
  return map[1];
}

int map_key_changed(std::map<std::string, int> &map, std::string key) {
  int &value = map[key];
  key[0] = 'x';
  map.erase(key);
  return value;
}

int multimap_erased_one(std::multimap<int, int> &map) {
  auto first = map.find(1);
  if (first == map.end())
    return 0;
  map.erase(first);
  auto second = map.find(1);
  return second == map.end() ? 0 : second->second;
}

struct Cache {
  std::list<int> order;
  std::unordered_map<int, std::list<int>::iterator> index;

  void evict() {
    index.erase(order.back());
    order.pop_back();
  }

  void evict_late() {
    int &key = order.back();
    order.pop_back();
    index.erase(key); // expected-warning {{cplusplus.InnerPointer}}
  }

  void touch(int key) {
    auto at = index.find(key);
    if (at == index.end())
      return;
    order.erase(at->second);
    order.push_front(key);
    at->second = order.begin();
  }
};

struct Owner {
  std::map<int, std::unique_ptr<Node>> nodes;

  int remove(int key) {
    auto at = nodes.find(key);
    if (at == nodes.end())
      return 0;
    Node *node = at->second.get();
    nodes.erase(at);
    return node->value; // expected-warning {{cplusplus.NewDelete}}
  }

  int take(int key) {
    auto at = nodes.find(key);
    if (at == nodes.end())
      return 0;
    auto node = std::move(at->second);
    nodes.erase(at);
    return node->value;
  }
};

Node *released_from_vector(std::vector<std::unique_ptr<Node>> &nodes, int index) {
  Node *node = nodes[index].release();
  nodes.clear();
  return node;
}

int moved_to_other_vector(std::vector<std::unique_ptr<Node>> &from,
                          std::vector<std::unique_ptr<Node>> &to) {
  Node *node = from.back().get();
  to.push_back(std::move(from.back()));
  from.pop_back();
  return node->value;
}

int moved_by_algorithm(std::vector<std::unique_ptr<Node>> &from,
                       std::vector<std::unique_ptr<Node>> &to) {
  Node *node = from[0].get();
  std::move(from.begin(), from.end(), std::back_inserter(to));
  from.clear();
  return node->value;
}

int moved_by_loop(std::vector<std::unique_ptr<Node>> &from,
                  std::vector<std::unique_ptr<Node>> &to) {
  Node *node = from.back().get();
  for (auto &owner : from)
    to.push_back(std::move(owner));
  from.clear();
  return node->value;
}

int swapped_and_popped(std::vector<std::unique_ptr<Node>> &nodes, int index) {
  Node *last = nodes.back().get();
  std::swap(nodes[index], nodes.back());
  nodes.pop_back();
  return last->value;
}

int erased_owner(std::vector<std::unique_ptr<Node>> &nodes) {
  Node *first = nodes.front().get();
  nodes.erase(nodes.begin());
  return first->value; // expected-warning {{cplusplus.NewDelete}}
}

struct Peer {
  std::shared_ptr<Peer> other;
  std::weak_ptr<Peer> observer;
};

void cycle() {
  auto a = std::make_shared<Peer>(), b = std::make_shared<Peer>();
  a->other = b;
  b->other = a;
} // expected-warning {{cplusplus.NewDeleteLeaks}}

void broken_cycle() {
  auto a = std::make_shared<Peer>(), b = std::make_shared<Peer>();
  a->other = b;
  b->observer = a;
}

void shared_in_containers(std::map<int, std::shared_ptr<Node>> &map) {
  auto node = std::make_shared<Node>();
  std::vector<std::shared_ptr<Node>> all{node, node};
  std::set<std::shared_ptr<Node>> set;
  set.insert(node);
  std::list<std::shared_ptr<Node>> list;
  list.push_back(node);
  map[1] = node;
}

int shared_kept_by_map(std::map<int, std::shared_ptr<Node>> &map) {
  Node *raw;
  {
    auto node = std::make_shared<Node>();
    raw = node.get();
    map[1] = node;
  }
  return raw->value;
}

int shared_kept_by_lambda() {
  auto node = std::make_shared<Node>();
  Node *raw = node.get();
  std::function<void()> keep = [node] {};
  node.reset();
  return raw->value;
}

int shared_aliased() {
  auto node = std::make_shared<Node>();
  std::shared_ptr<int> value(node, &node->value);
  node.reset();
  return *value;
}

int shared_counted() {
  auto node = std::make_shared<Node>();
  auto copy = node;
  return 1 / (node.use_count() - 1);
}

void shared_with_deleter() {
  int n;
  std::shared_ptr<int> borrowed(&n, [](int *) {});
  std::shared_ptr<int[]> values(new int[2]);
}

std::shared_ptr<const Node> shared_converted() {
  std::shared_ptr<Node> node = std::make_unique<Node>();
  return node;
}

void shared_in_loop(int count) {
  std::shared_ptr<Peer> head;
  for (int i = 0; i < count; ++i) {
    auto next = std::make_shared<Peer>();
    next->other = head;
    head = next;
  }
}

struct Tree {
  std::unique_ptr<Tree> left, right;
  int key = 0;
};

void rotate(std::unique_ptr<Tree> &root) {
  auto pivot = std::move(root->left);
  root->left = std::move(pivot->right);
  pivot->right = std::move(root);
  root = std::move(pivot);
  root->right->key = 1;
}

int grown_tree() {
  auto root = std::make_unique<Tree>();
  Tree *at = root.get();
  for (int i = 0; i < 3; ++i) {
    at->left = std::make_unique<Tree>();
    at = at->left.get();
  }
  return at->key;
}

int replaced_by_child() {
  auto root = std::make_unique<Tree>();
  root->left = std::make_unique<Tree>();
  Tree *child = root->left.get();
  root = std::move(root->left);
  return child->key;
}

class Hidden {
public:
  Hidden();
  ~Hidden();

private:
  struct State;
  std::unique_ptr<State> state;
};

void hidden() {
  Hidden hidden;
  auto owner = std::make_unique<Hidden>();
}

void open_handle(Node **);

int out_parameter() {
  Node *raw = nullptr;
  open_handle(&raw);
  std::unique_ptr<Node> owner(raw);
  return owner->value;
}

int optional_compared(std::optional<int> value) {
  return value == 3 ? *value : value > 4 ? *value : 0;
}

int optional_assigned_self(std::optional<std::string> text) {
  if (text)
    text = text->substr(1);
  return text ? text->size() : 0;
}

int optional_in_place() {
  std::optional<Node> node(std::in_place);
  return node->value;
}

int optional_from_braces() {
  std::optional<int> value = 1;
  value = {};
  return *value; // expected-warning {{cplusplus.Optional}}
}

int optional_of_optional() {
  std::optional<std::optional<int>> outer = std::optional<int>();
  return outer->has_value();
}

int optional_set_in_loop(const std::vector<int> &values) {
  if (values.empty())
    return 0;
  std::optional<int> best;
  for (int value : values)
    if (!best || value > *best)
      best = value;
  return *best;
}

int variant_tested(const std::variant<int, Node> &value) {
  return std::holds_alternative<Node>(value) ? std::get_if<Node>(&value)->value : 0;
}

int tuple_returned() {
  int *pointer = nullptr;
  int n = 1;
  std::tie(pointer, std::ignore) = std::make_tuple(&n, 2);
  return *pointer;
}

int tuple_applied() {
  int n;
  std::apply([&](int a) { n = a; }, std::tuple(1));
  return n;
}

int tuple_of_owners() {
  auto all = std::make_tuple(std::make_unique<Node>(), 1);
  auto &[node, n] = all;
  return node->value + n;
}

int clamped(int n) {
  return 10 / std::max(n, 1) + 10 / std::clamp(n, 1, 5) + 10 / std::max({n, 1});
}

int string_loop(const std::string &text) {
  if (text.empty())
    return 0;
  int last;
  for (char c : text)
    last = c;
  return last;
}

int string_indexed(const std::string &text) {
  if (text.size() < 2)
    return 0;
  int last;
  for (size_t i = 1; i < text.length(); ++i)
    last = text[i];
  return last;
}

int map_loop(const std::map<int, int> &map) {
  if (map.empty())
    return 0;
  const int *last = nullptr;
  for (auto &entry : map)
    last = &entry.second;
  return *last;
}

int array_loop() {
  std::array<int, 2> values{1, 2};
  int last;
  for (int value : values)
    last = value;
  return last;
}

int bits_tested(const std::bitset<4> &bits) {
  int n;
  if (bits.test(1))
    n = 1;
  return bits.test(1) ? n : 0;
}

int stream_tested(std::istringstream &in) {
  int n;
  if (!(in >> n))
    return 0;
  return n;
}

int function_tested(const std::function<int()> &get) {
  int n;
  if (get)
    n = get();
  return get ? n : 0;
}

int atomic_flag_local() {
  std::atomic<int> parts{0};
  std::thread worker([&] { parts = 1; });
  worker.join();
  return 1 / parts;
}

void tokens(char *line) {
  std::string copy(line);
  for (char *word = std::strtok(copy.data(), " "); word; word = std::strtok(nullptr, " "))
    show(word);
}

size_t offset_kept(std::string &text) {
  const char *start = text.c_str();
  const char *colon = std::strchr(start, ':');
  size_t offset = colon - start;
  text += "x";
  return offset;
}

void found_then_grown(std::string &text) {
  const char *colon = std::strchr(text.c_str(), ':');
  text += "x";
  show(colon); // expected-warning {{cplusplus.InnerPointer}}
}

bool compared_after_death(std::string &text) {
  const char *before = text.data();
  text.reserve(100);
  return before == text.data();
}

void string_reserved() {
  std::string text;
  text.reserve(100);
  text += "a";
  show(text.c_str());
}

struct Cursor {
  std::string text;
  const char *at;

  void load(std::string next) {
    text = std::move(next);
    at = text.c_str();
  }

  char peek() const { return *at; }
};

char cursor_reloaded(Cursor &cursor) {
  cursor.load("a");
  cursor.load("b");
  return cursor.peek();
}

struct Named {
  std::string name;
  std::string_view view;

  explicit Named(std::string text) : name(std::move(text)), view(name) {}
};

char copy_views_original() {
  auto *original = new Named("abc");
  Named copy = *original;
  delete original;
  return copy.view[0]; // expected-warning {{cplusplus.InnerPointer}}
}

std::string view_converted() {
  std::string text = "abc";
  std::string_view view = text;
  return std::string(view);
}

char span_of_dead_array() {
  std::span<char> all;
  {
    std::array<char, 2> storage{};
    all = storage;
  }
  return all[0]; // expected-warning {{cplusplus.InnerPointer}}
}

int span_overrun() {
  int values[2] = {};
  std::span<int> all(values);
  return all[2]; // expected-warning {{security.ArrayBound}}
}

char string_overrun() {
  std::string text = "ab";
  return text[5]; // expected-warning {{cplusplus.ContainerBounds}}
}

char last_of_empty() {
  std::string text;
  return text.back(); // expected-warning {{cplusplus.ContainerBounds}}
}

int size_minus_one() {
  std::vector<int> values;
  int sum = 0;
  for (size_t i = 0; i <= values.size() - 1; ++i)
    sum += values[i]; // expected-warning {{cplusplus.ContainerBounds}}
  return sum;
}

// A known miss.
int data_overrun() {
  std::vector<char> bytes(2);
  std::memcpy(bytes.data(), "abcdef", 6);
  return 0;
}
