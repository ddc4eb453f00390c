// RUN: cvet verify --enable bugprone-integer-division --enable misc-unused-parameters --enable modernize-use-nullptr --enable deadcode %s
// Nothing instantiates these templates. Only what holds for any arguments is reported.
#include <cstdlib>
#include <vector>

template <class T> int average(const std::vector<T> &items) {
  int total = 0;
  for (const auto &item : items)
    total += item.weight;
  int count = 0;
  return total / count; // expected-warning {{Division by zero}}
}

template <class T> double mixes(T a, T b, long n, int spare) { // expected-warning {{misc-unused-parameters}}
  double exact = a / b;
  double half = n / 2L; // expected-warning {{bugprone-integer-division}}
  return a.scale(exact, half);
}

template <class Reader> int is_filled(Reader reader) {
  int count = 0, unset;
  reader.read(count, &unset);
  return unset / count;
}

template <class Policy> int may_not_return(int *value) {
  if (!value)
    Policy::fail();
  return *value;
}

template <class Base> struct Buffer : Base {
  enum { width = sizeof(Base) - 1, next };
  Base *parent;
  char *bytes = nullptr;

  Buffer(int size) : Base(size) {}
  void pick(Base) { bytes = nullptr; }
  void pick(int) { std::free(bytes); }
  int cells(int n) const { return n / width + n / (next - 1) + n / (sizeof(Buffer) - sizeof bytes); }
  void picks() { pick(1.5); std::free(bytes); }
  void clear() { bytes = 0; } // expected-warning {{modernize-use-nullptr}}
  void release();
  template <class U> int peek(U);
};

template <class Base> void Buffer<Base>::release() {
  std::free(bytes);
  std::free(bytes); // expected-warning {{unix.Malloc}}
}

template <class Base> template <class U> int Buffer<Base>::peek(U hint) {
  if constexpr (U::is_exact)
    return hint.value;
  int *none = nullptr;
  return *none; // expected-warning {{core.NullDereference}}
}

template <class T> struct Buffer<T *> {
  int first() {
    int slots[2] = {};
    return slots[2]; // expected-warning {{ArrayBound}}
  }
};

// One member is instantiated, and the other is not.
template <class T> struct Counter {
  int used() { return 1; }
  int unused() { int zero = 0; return 1 / zero; } // expected-warning {{Division by zero}}
};
int one() { return Counter<int>().used(); }
