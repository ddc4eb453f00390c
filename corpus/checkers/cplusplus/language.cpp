// RUN: cvet verify --enable deadcode -std=c++20 %s
// Rules of the language on which a value depends.
#include <compare>
#include <cstdlib>
#include <functional>
#include <initializer_list>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

void show(const char *);
void use(int);

struct Node {
  int value = 0;
  Node *next = nullptr;

  int get() const { return value; }
};

struct Log {
  int *slot;

  explicit Log(int *slot) : slot(slot) {}

  ~Log() { *slot = 0; }
};

int temporary_destroyed_first() {
  int n = 1;
  Log{&n};
  return 1 / n; // expected-warning {{core.DivideZero}}
}

int temporary_extended() {
  int n = 1;
  const Log &kept = Log{&n};
  return 1 / n;
}

int temporary_in_condition(bool flag) {
  int n = 1;
  bool both = flag && Log{&n}.slot;
  return both ? 0 : 1 / n;
}

struct Holder {
  const Log &log;
};

int extended_through_aggregate() {
  int n = 1;
  Holder holder{Log{&n}};
  return 1 / n;
}

struct Reader {
  int *&slot;

  ~Reader() { use(*slot); } // expected-warning {{cplusplus.NewDelete}}
};

struct Freer {
  int *&slot;

  ~Freer() { delete slot; }
};

void destroyed_in_reverse() {
  int *value = new int(1);
  Reader reader{value};
  Freer freer{value};
}

struct Anchored {
  Anchored *self = this;
  int value = 1;
  Anchored() = default;
  Anchored(const Anchored &) = delete;
};

static Anchored make_anchored() { return Anchored(); }

int elided() {
  Anchored anchored = make_anchored();
  return anchored.self->value;
}

struct Small {
  Small() : data(storage) {}

  Small(const Small &other) : data(storage) { storage[0] = other.data[0]; }

  ~Small() {
    if (data != storage)
      delete[] data;
  }

  char storage[8] = {};
  char *data;
};

Small small_returned() {
  Small small;
  return small;
}

struct Delegating {
  Delegating() : Delegating(0) {}

  explicit Delegating(int n) : n(n) {}

  int n;
};

int delegated() { return 1 / Delegating().n; } // expected-warning {{core.DivideZero}}

struct Root {
  int depth = 0;
};

struct Setter : virtual Root {
  void set() { depth = 5; }
};

struct Padded : Setter {
  int pad[4] = {};
};

int virtual_base_through_middle() {
  Padded padded;
  padded.depth = 0;
  padded.set();
  return 1 / padded.depth;
}

int virtual_base_bounds() {
  Padded padded;
  Setter &setter = padded;
  setter.depth = 1;
  return padded.pad[0];
}

struct First {
  virtual ~First() = default;
  int a = 1;
};

struct Second {
  virtual ~Second() = default;

  virtual int get() { return b; }

  int b = 0;
};

struct Both : First, Second {
  int get() override { return a; }
};

int second_base() {
  Second *second = new Both;
  int result = 1 / second->get();
  delete second;
  return result;
}

int second_base_owned() {
  std::unique_ptr<Second> second = std::make_unique<Both>();
  return 1 / second->get();
}

int cross_cast() {
  Both both;
  First *first = &both;
  return 1 / dynamic_cast<Second *>(first)->b; // expected-warning {{core.DivideZero}}
}

struct Shape {
  Shape() { sides = count(); }

  virtual int count() const { return 0; }

  int sides;
};

struct Square : Shape {
  int count() const override { return 4; }
};

int dispatch_in_constructor() {
  Square square;
  return 360 / square.sides; // expected-warning {{core.DivideZero}}
}

static int by_value(Shape shape) { return 360 / shape.count(); } // expected-warning {{core.DivideZero}}

int sliced() { return by_value(Square()); }

template <class Derived> struct Counted {
  int share(int total) { return total / static_cast<Derived *>(this)->parts(); } // expected-warning {{core.DivideZero}}
};

struct None : Counted<None> {
  int parts() { return 0; }
};

int static_dispatch() { return None().share(4); }

template <class... T> int product(T... values) { return (values * ... * 1); }

int folded() { return 1 / product(2, 0, 3); } // expected-warning {{core.DivideZero}}

template <int N> int ratio(int n) {
  if constexpr (N == 0)
    return 0;
  else
    return n / N;
}

int ratios() { return ratio<0>(1) + ratio<2>(1); }

template <int N> int guarded_ratio(int n) { return N ? n / N : 0; }

int guarded_ratios() { return guarded_ratio<0>(1); }

int generic_lambda() {
  auto read = [](auto *pointer) { return *pointer; }; // expected-warning {{core.NullDereference}}
  return read(static_cast<int *>(nullptr));
}

int captured_before_set() {
  int *pointer = nullptr;
  auto read = [pointer] { return *pointer; }; // expected-warning {{core.NullDereference}}
  int n = 1;
  pointer = &n; // expected-warning {{deadcode.DeadStores}}
  return read();
}

int captured_by_reference() {
  int *pointer = nullptr;
  auto read = [&pointer] { return *pointer; };
  int n = 1;
  pointer = &n;
  return read();
}

int mutable_lambda() {
  auto next = [n = 0]() mutable { return n++; };
  next();
  return 1 / next();
}

// A known miss.
int lambda_as_pointer() {
  int (*get)() = [] { return 0; };
  return 1 / get();
}

int immediately_invoked() {
  int n;
  [&] { n = 1; }();
  return n;
}

int recursive_lambda(int n) {
  std::function<int(int)> depth = [&](int k) { return k ? depth(k - 1) + 1 : 1; };
  return depth(n);
}

int bound_in_capture() {
  auto [a, b] = std::pair(1, 2);
  return [=] { return a / b; }();
}

int bound_array() {
  int values[2] = {1, 0};
  auto [a, b] = values;
  return a / b; // expected-warning {{core.DivideZero}}
}

int bound_reference() {
  Node node;
  auto &[value, next] = node;
  value = 2;
  return 1 / node.value;
}

int bound_unset() {
  struct {
    int a, b;
  } pair;

  pair.a = 1;
  auto [a, b] = pair;
  return b; // expected-warning {{core.uninitialized.UndefReturn}}
}

enum class Mode { read, write };

int covered_switch(Mode mode) {
  int n;
  switch (mode) {
  case Mode::read:
    n = 1;
    break;
  case Mode::write:
    n = 2;
    break;
  }
  return n;
}

int initialising_if(Node *node) {
  if (Node *next = node->next; !next)
    return next->value; // expected-warning {{core.NullDereference}}
  return 0;
}

int defaulted_argument(int parts = 0) { return 1 / parts; } // expected-warning {{core.DivideZero}}

int uses_default() { return defaulted_argument(); }

struct Flags {
  unsigned ready : 1 = 0;
  unsigned count : 3 = 2;
};

int bit_fields() {
  Flags flags;
  return 1 / flags.count;
}

struct Options {
  int width = 1;
  int height;
};

int designated() {
  Options options{.width = 2};
  return 1 / options.height; // expected-warning {{core.DivideZero}}
}

struct Version {
  int major, minor;
  auto operator<=>(const Version &) const = default;
};

int compared() {
  int *none = nullptr;
  return Version{1, 2} < Version{1, 3} ? 0 : *none;
}

int spaceship(int a) {
  int *none = nullptr;
  return (a <=> a) == 0 ? 0 : *none;
}

struct Tag {};

struct Tagged {
  [[no_unique_address]] Tag tag;
  int n;

  Tagged() : tag(), n(1) {}
};

int empty_member() {
  Tagged tagged;
  tagged.tag = Tag();
  return 1 / tagged.n;
}

union Slot {
  Slot() {}

  ~Slot() {}

  std::string text;
  int number;
};

void union_member() {
  Slot slot;
  new (&slot.text) std::string("a");
  show(slot.text.c_str());
  slot.text.~basic_string();
}

int member_pointer() {
  Options options{1, 0};
  int Options::*member = &Options::height;
  options.*member = 1;
  return 1 / options.height;
}

int member_pointer_reads() {
  Options options{1, 0};
  int Options::*member = &Options::height;
  return 1 / (options.*member); // expected-warning {{core.DivideZero}}
}

struct Sized {
  explicit Sized(int size) : size(size) {}

  int size;
};

struct Inheriting : Sized {
  using Sized::Sized;
  int *extra = nullptr;
};

int inherited_size() {
  Inheriting object(0);
  return 1 / object.size; // expected-warning {{core.DivideZero}}
}

int heap_objects() {
  Node *nodes = new Node[2];
  int n = nodes[1].next->value; // expected-warning {{core.NullDereference}}
  delete[] nodes;
  return n;
}

int heap_overrun() {
  int *values = new int[4];
  values[4] = 1; // expected-warning {{security.ArrayBound}}
  delete[] values;
  return 0;
}

int heap_list() {
  int *values = new int[3]{1, 2};
  int n = 1 / values[2]; // expected-warning {{core.DivideZero}}
  delete[] values;
  return n;
}

int destroyed_then_used() {
  std::string *text = new std::string("a");
  const char *start = text->c_str();
  delete text;
  return *start; // expected-warning {{cplusplus.InnerPointer}}
}

struct Registry {
  static Registry &instance() {
    static Registry *only = new Registry;
    return *only;
  }

  int count = 0;
};

int singleton() { return Registry::instance().count; }

[[noreturn]] static void fail() { throw std::runtime_error("x"); }

static void require(bool holds) {
  if (!holds)
    fail();
}

int required(Node *node) {
  require(node != nullptr);
  return node->value;
}

int thrown_in_conditional(Node *node) { return (node ? node : throw 1)->value; }

struct Fatal {
  ~Fatal() __attribute__((noreturn));
  Fatal &operator<<(const char *);
};

int fatal_temporary(Node *node) {
  if (!node)
    Fatal() << "null";
  return node->value;
}

int caught_value() {
  try {
    throw 0;
  } catch (int n) {
    return 1 / n; // expected-warning {{core.DivideZero}}
  }
}

const char *caught_message() {
  try {
    fail();
  } catch (const std::exception &error) {
    return error.what(); // expected-warning {{cplusplus.InnerPointer}}
  }
}

struct Problem {
  int code;
};

// A known miss.
int caught_and_kept() {
  const Problem *kept = nullptr;
  try {
    throw Problem{1};
  } catch (const Problem &problem) {
    kept = &problem;
  }
  return kept->code;
}

void thrown_pointer() {
  try {
    throw new Problem{1};
  } catch (Problem *problem) {
    delete problem;
  }
}

int set_in_try(const std::string &text) {
  int n;
  try {
    n = std::stoi(text);
  } catch (...) {
    return 0;
  }
  return n;
}

int unset_by_handler(const std::string &text) {
  int n;
  try {
    n = std::stoi(text);
  } catch (const std::exception &) {
    use(0);
  }
  return n; // expected-warning {{core.uninitialized.UndefReturn}}
}

int leak_when_at_throws(const std::vector<int> &values) {
  int *copy = new int;
  try {
    *copy = values.at(3);
  } catch (const std::out_of_range &) {
    return 0; // expected-warning {{cplusplus.NewDeleteLeaks}}
  }
  int n = *copy;
  delete copy;
  return n;
}

struct Pooled {
  static void *operator new(size_t size) { return std::malloc(size); }

  static void operator delete(void *memory) { std::free(memory); }

  int n = 0;
};

void pooled() {
  auto *pooled = new Pooled;
  delete pooled;
  auto owner = std::make_unique<Pooled>();
}

struct Range {
  int *first, *last;

  int *begin() const { return first; }

  int *end() const { return last; }
};

int own_range() {
  int values[2] = {1, 0};
  int n = 0;
  for (int value : Range{values, values + 2})
    n += 1 / value; // expected-warning {{core.DivideZero}}
  return n;
}

int listed_loop() {
  int n;
  for (int value : {1, 2})
    n = value;
  return n;
}

struct Lazy {
  int get() const {
    if (!cache)
      cache = new int(1);
    return *cache;
  }

  ~Lazy() { delete cache; }

  mutable int *cache = nullptr;
};

int lazy() {
  const Lazy value;
  return value.get() + *value.cache;
}

struct Filled {
  void fill() const;
  mutable int *cache = nullptr;
};

int filled_through_const() {
  Filled value;
  value.fill();
  return *value.cache;
}

struct Builder {
  Builder &width(int n) {
    size = n;
    return *this;
  }

  int size = 0;
};

int chained_temporary() {
  Builder &builder = Builder().width(2);
  return builder.size; // expected-warning {{core.StackAddressEscape}}
}

int chained_at_once() { return 1 / Builder().width(2).size; }

template <class T> struct Ref {
  Ref(T *object) : object(object) { ++object->holders; }

  Ref(const Ref &other) : Ref(other.object) {}

  ~Ref() {
    if (--object->holders == 0)
      delete object;
  }

  T *operator->() const { return object; }

  T *object;
};

struct Texture {
  int holders = 0;
  int width = 1;
  void load();
};

int counted_copies() {
  Ref<Texture> a(new Texture);
  {
    Ref<Texture> b = a;
    b->load();
  }
  return a->width;
}
