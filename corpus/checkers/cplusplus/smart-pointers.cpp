// RUN: cvet verify -std=c++20 %s
// Smart pointers and optionals.
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <optional>
#include <utility>

void use(int);

struct Node {
  int value = 0;
  Node *next = nullptr;

  int get() const { return value; }
};

void consume(std::unique_ptr<Node>);

static void sink(std::unique_ptr<Node> node) { use(node->value); }

int after_sink() {
  auto node = std::make_unique<Node>();
  Node *raw = node.get();
  sink(std::move(node));
  return raw->value; // expected-warning {{cplusplus.NewDelete}}
}

int after_unknown_sink() {
  auto node = std::make_unique<Node>();
  Node *raw = node.get();
  consume(std::move(node));
  return raw->value;
}

int moved_to_sink() {
  auto node = std::make_unique<Node>();
  consume(std::move(node));
  return node->value; // expected-warning {{cplusplus.Move}}
}

int of_temporary() {
  Node *raw = std::make_unique<Node>().get();
  return raw->value; // expected-warning {{cplusplus.NewDelete}}
}

Node *returns_borrowed() {
  auto node = std::make_unique<Node>();
  return node.get(); // expected-warning {{cplusplus.NewDelete}}
}

Node *returns_released() {
  auto node = std::make_unique<Node>();
  return node.release();
}

void released_and_lost() {
  auto node = std::make_unique<Node>();
  node.release(); // expected-warning {{cplusplus.NewDeleteLeaks}}
}

void two_owners() {
  Node *raw = new Node;
  std::unique_ptr<Node> a(raw);
  std::unique_ptr<Node> b(raw);
} // expected-warning {{cplusplus.NewDelete}}

void two_groups() {
  Node *raw = new Node;
  std::shared_ptr<Node> a(raw);
  std::shared_ptr<Node> b(raw);
} // expected-warning {{cplusplus.NewDelete}}

void deletes_borrowed() {
  auto node = std::make_unique<Node>();
  delete node.get();
} // expected-warning {{cplusplus.NewDelete}}

void owns_local() {
  Node node;
  std::unique_ptr<Node> owner(&node);
} // expected-warning {{cplusplus.NewDelete}}

void owns_array() { std::unique_ptr<int> values(new int[4]); } // expected-warning {{unix.MismatchedDeallocator}}

void owns_malloc() {
  std::unique_ptr<char, decltype(&std::free)> text(static_cast<char *>(std::malloc(4)), &std::free);
}

struct Closer {
  void operator()(FILE *file) const { std::fclose(file); } // expected-warning {{unix.Stream}}
};

void owns_file() { std::unique_ptr<FILE, Closer> file(std::fopen("a", "r")); }

void closes_owned_file() {
  std::unique_ptr<FILE, Closer> file(std::fopen("a", "r"));
  if (file)
    std::fclose(file.get());
}

int shared_copy_survives() {
  auto a = std::make_shared<Node>();
  Node *raw = a.get();
  auto b = a;
  a.reset();
  return raw->value;
}

int shared_last_owner() {
  auto a = std::make_shared<Node>();
  Node *raw = a.get();
  auto b = a;
  a.reset();
  b = nullptr;
  return raw->value; // expected-warning {{cplusplus.NewDelete}}
}

int weak_expired() {
  std::weak_ptr<Node> weak;
  {
    auto node = std::make_shared<Node>();
    weak = node;
  }
  return weak.lock()->value; // expected-warning {{cplusplus.SmartPtr}}
}

int weak_alive() {
  auto node = std::make_shared<Node>();
  std::weak_ptr<Node> weak = node;
  return weak.lock()->value;
}

int weak_tested(std::weak_ptr<Node> weak) {
  if (auto node = weak.lock())
    return node->value;
  return 0;
}

int weak_keeps() {
  auto node = std::make_shared<Node>();
  Node *raw = node.get();
  std::weak_ptr<Node> weak = node;
  auto other = weak.lock();
  node.reset();
  return raw->value;
}

int shared_constructed() {
  auto node = std::make_shared<Node>();
  return node->next->value; // expected-warning {{core.NullDereference}}
}

int unique_constructed() {
  auto node = std::make_unique<Node>();
  return 1 / node->value; // expected-warning {{core.DivideZero}}
}

int shared_number() {
  auto count = std::make_shared<int>(0);
  return 1 / *count; // expected-warning {{core.DivideZero}}
}

int tested_then_used(const std::unique_ptr<Node> &node) {
  if (!node)
    use(0);
  return node->value; // expected-warning {{cplusplus.SmartPtr}}
}

struct Holder {
  std::unique_ptr<Node> node;

  int read() { return node->value; } // expected-warning {{cplusplus.SmartPtr}}

  void fill() { node = std::make_unique<Node>(); }
};

int holder_unfilled() {
  Holder holder;
  return holder.read();
}

int holder_filled() {
  Holder holder;
  holder.fill();
  return holder.node->value;
}

int holder_refilled() {
  Holder holder;
  holder.fill();
  Node &node = *holder.node;
  holder.fill();
  return node.value; // expected-warning {{cplusplus.NewDelete}}
}

int owner_of_owner() {
  auto holder = std::make_unique<Holder>();
  holder->fill();
  Node *raw = holder->node.get();
  holder.reset();
  return raw->value; // expected-warning {{cplusplus.NewDelete}}
}

struct Leaky {
  int *data = new int[4];

  ~Leaky() {}
};

void owner_of_leaky() { auto leaky = std::make_unique<Leaky>(); } // expected-warning {{cplusplus.NewDeleteLeaks}}

struct Tidy {
  int *data = new int[4];

  ~Tidy() { delete[] data; }
};

void owner_of_tidy() {
  auto tidy = std::make_unique<Tidy>();
  auto shared = std::make_shared<Tidy>();
}

struct Link {
  std::unique_ptr<Link> next;
  int value = 0;
};

void unlink(std::unique_ptr<Link> &head) {
  while (head)
    head = std::move(head->next);
}

int array_owner() {
  auto values = std::make_unique<int[]>(4);
  return values[4]; // expected-warning {{security.ArrayBound}}
}

int exchanged() {
  auto a = std::make_unique<Node>();
  auto b = std::exchange(a, nullptr);
  return a->value; // expected-warning {{cplusplus.SmartPtr}}
}

struct Base {
  virtual ~Base() = default;

  virtual int size() const { return 1; }
};

struct Empty : Base {
  int size() const override { return 0; }
};

struct Other : Base {
  int extra = 0;
};

int virtual_through_owner() {
  std::unique_ptr<Base> base = std::make_unique<Empty>();
  return 1 / base->size(); // expected-warning {{core.DivideZero}}
}

int virtual_through_shared() {
  std::shared_ptr<Base> base = std::make_shared<Empty>();
  return 1 / base->size(); // expected-warning {{core.DivideZero}}
}

int failed_cast() {
  Empty empty;
  Base *base = &empty;
  return dynamic_cast<Other *>(base)->extra; // expected-warning {{core.NullDereference}}
}

int successful_cast() {
  Base *base = new Other;
  Other *other = dynamic_cast<Other *>(base);
  if (!other)
    return 0;
  int extra = other->extra;
  delete other;
  return extra;
}

int cast_shares() {
  std::shared_ptr<Base> base = std::make_shared<Other>();
  auto other = std::static_pointer_cast<Other>(base);
  base.reset();
  return other->extra;
}

int optional_reset() {
  std::optional<int> value = 1;
  value.reset();
  return *value; // expected-warning {{cplusplus.Optional}}
}

int optional_zero() {
  std::optional<int> value = 0;
  return 1 / *value; // expected-warning {{core.DivideZero}}
}

int optional_fallback() {
  std::optional<int> value;
  return 1 / value.value_or(0); // expected-warning {{core.DivideZero}}
}

int optional_made() {
  auto value = std::make_optional(0);
  return 1 / value.value(); // expected-warning {{core.DivideZero}}
}

static std::optional<int> parse(int digit) {
  if (digit < 0)
    return std::nullopt;
  return digit;
}

int optional_of_failure() { return *parse(-1); } // expected-warning {{cplusplus.Optional}}

int optional_checked(int digit) {
  auto value = parse(digit);
  return value ? *value : 0;
}

int optional_inverted(std::optional<int> value) {
  if (!value.has_value())
    return *value; // expected-warning {{cplusplus.Optional}}
  return 0;
}

int optional_emplaced() {
  std::optional<Node> node;
  node.emplace();
  return node->next->value; // expected-warning {{core.NullDereference}}
}

int optional_swapped() {
  std::optional<int> a, b = 1;
  a.swap(b);
  return *a;
}

int optional_of_owner() {
  std::optional<std::unique_ptr<Node>> slot = std::make_unique<Node>();
  Node *raw = slot->get();
  slot.reset();
  return raw->value; // expected-warning {{cplusplus.NewDelete}}
}
