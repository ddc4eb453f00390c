// RUN: cvet verify -std=c++17 %s
// The order and the effects of construction, destruction and unwinding.

struct Log {
  int digits = 0;
  void add(int digit) { digits = digits * 10 + digit; }
};

struct Part {
  Part(Log &log, int digit) : log(log), digit(digit) { log.add(digit); }
  ~Part() { log.add(digit + 5); }
  Log &log;
  int digit;
};

struct Whole : Part {
  explicit Whole(Log &log) : Part(log, 1), first(log, 2), second(log, 3) {}
  Part first, second;
};

int bases_then_members() {
  Log log;
  { Whole whole(log); }
  return 1 / (log.digits - 123876); // expected-warning {{Division by zero}}
}

int temporaries_end_with_the_expression() {
  Log log;
  log.add(Part(log, 1).digit + 1);
  {
    const Part &kept = Part(log, 3);
    log.add(kept.digit + 1);
  }
  return 1 / (log.digits - 126348); // expected-warning {{Division by zero}}
}

static Part make(Log &log) { return Part(log, 2); }

int copies_are_elided() {
  Log log;
  { Part part = make(log); }
  return 1 / (log.digits - 27); // expected-warning {{Division by zero}}
}

int jumps_destroy() {
  Log log;
  for (int round = 1;; ++round) {
    Part part(log, round);
    if (round == 1)
      continue;
    goto done;
  }
done:
  return 1 / (log.digits - 1627); // expected-warning {{Division by zero}}
}

struct Failure {
  int code;
};
struct Timeout : Failure {};

static void fail(Log &log) {
  Part part(log, 2);
  throw Timeout{{4}};
}

int unwinding_destroys() {
  Log log;
  try {
    Part part(log, 1);
    fail(log);
    log.add(9);
  } catch (int) {
    log.add(9);
  } catch (const Failure &failure) {
    log.add(failure.code);
  }
  return 1 / (log.digits - 12764); // expected-warning {{Division by zero}}
}

void leaks_on_throw(bool is_bad) {
  int *cell = new int(1);
  if (is_bad)
    throw Failure{*cell}; // expected-warning {{cplusplus.NewDeleteLeaks}}
  delete cell;
}

struct Guard {
  ~Guard() { delete cell; }
  int *cell;
};

void guarded_on_throw(bool is_bad) {
  Guard guard{new int(1)};
  if (is_bad)
    throw Failure{1};
}

struct Picky {
  explicit Picky(int size) {
    if (size < 0)
      throw Failure{size};
  }
};

void constructor_throws(int size) { delete new Picky(size); }

int lambda_captures() {
  int by_value = 1, by_reference = 1;
  auto add = [by_value, &by_reference, extra = 2] { by_reference += by_value + extra; };
  by_value = 100;
  add();
  return by_value / (by_reference - 4); // expected-warning {{Division by zero}}
}

auto lambda_outlives_local() {
  int count = 0;
  return [&count] { return ++count; }; // expected-warning {{core.StackAddressEscape}}
}

struct Shape {
  Shape() { describe(); }
  virtual ~Shape() = default;
  virtual int corners() const = 0;
  int describe() const {
    return corners(); // expected-warning {{pure virtual method 'Shape::corners' during construction}}
  }
};

struct Animal {
  virtual ~Animal() = default;
  virtual int legs() const { return 4; }
};
struct Named {
  virtual ~Named() = default;
  const char *name = "";
};
struct Snake : Named, Animal {
  int legs() const override { return count; }
  int count = 0;
};

int dynamic_type_is_known() {
  Snake snake;
  const Animal &animal = snake;
  return 8 / animal.legs(); // expected-warning {{Division by zero}}
}

void deleted_through_second_base() {
  Animal *animal = new Snake;
  delete animal;
}

struct Dog : Animal {
  int tricks = 0;
};

void array_deleted_through_base() {
  Animal *pack = new Dog[3];
  delete[] pack; // expected-warning {{cplusplus.ArrayDelete}}
}

void array_deleted_as_made() { delete[] new Dog[30]; }

template <class T> T ratio(T total, T parts) {
  return total / parts; // expected-warning {{Division by zero}}
}

long instantiated() { return ratio(5L, 0L); }
