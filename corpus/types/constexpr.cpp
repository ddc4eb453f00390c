// -std=c++20
// The evaluator on the language alone.

constexpr int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
static_assert(fibonacci(24) == 46368);

constexpr int statements(int limit) {
  int total = 0;
  for (int i = 0; i < limit; ++i) {
    if (i == 2) continue;
    switch (i % 4) {
    case 0: total += 1; [[fallthrough]];
    case 1: { total += 10; break; }
    default: total *= 2;
    }
    if (total > 100) break;
  }
  do total--; while (total % 5);
  return total;
}
static_assert(statements(6) == 60);

constexpr int primes[] = {2, 3, 5, 7};
constexpr const int *last = primes + 3;
static_assert(*last == 7 && last - primes == 3 && last[-1] == 5 && last > primes);
static_assert("text"[1] == 'e' && u"wide"[3] == u'e' && __builtin_strlen("four") == 4);
constexpr const int &extended = 6 * 7;
static_assert(extended == 42);

struct Point {
  int x = 1, y = x + 1;
  constexpr int sum() const { return x + y; }
  constexpr bool operator==(const Point &) const = default;
};
static_assert(Point{}.sum() == 3 && Point{5}.y == 6 && Point() == Point{1, 2});
constexpr int Point::*ordinate = &Point::y;
static_assert(Point{3, 4}.*ordinate == 4 && (Point{3, 4}.*&Point::sum)() == 7);

struct Bits { unsigned low : 3; int sign : 2; };
constexpr Bits wrapped() { Bits bits{7, 1}; bits.low += 2; bits.sign += 1; return bits; }
static_assert(wrapped().low == 1 && wrapped().sign == -2);

union Number { int whole; double real; };
constexpr double switched() { Number number{1}; number.real = 2.5; return number.real; }
static_assert(switched() == 2.5);

struct Shape {
  constexpr virtual int sides() const { return 0; }
  constexpr virtual ~Shape() = default;
};
struct Named { char letter = 'n'; };
struct Square : Named, Shape {
  constexpr int sides() const override { return 4; }
  constexpr ~Square() override {}
};
constexpr int dispatch() {
  Shape *shape = new Square;
  int result = shape->sides() + (static_cast<Square *>(shape)->letter == 'n');
  Square local;
  result += dynamic_cast<Square *>(static_cast<Shape *>(&local)) == &local;
  delete shape;
  return result;
}
static_assert(dispatch() == 6);

struct Trace {
  int &log, digit;
  constexpr Trace(int &log, int digit) : log(log), digit(digit) {}
  constexpr ~Trace() { log = log * 10 + digit; }
};
struct Inheriting : Trace { using Trace::Trace; int extra = 9; };
constexpr int destruction_order() {
  int log = 0;
  {
    Trace first(log, 1);
    const Trace &kept = Trace(log, 2);
    Trace(log, 3);
    Inheriting inheriting(log, 4);
    log = log * 10 + inheriting.extra + kept.digit - 2;
  }
  return log;
}
static_assert(destruction_order() == 39421);

constexpr int closures() {
  int counter = 0, step = 2;
  auto bump = [&counter, step, extra = 1](auto times) mutable { counter += times * step++ + extra; };
  bump(1);
  bump(2L);
  int (*plain)(int) = [](int value) { return value * 2; };
  auto [x, y] = Point{counter, step};
  return plain(x) + y;
}
static_assert(closures() == 22);

struct Table { int cells[2][3]; Point corners[2]; };
constexpr int copies() {
  Table original{{{1, 2, 3}, {4}}}, copy = original;
  original.cells[1][0] = 0;
  int *heap = new int[3]{1}, total = heap[0] + heap[2];
  delete[] heap;
  for (auto &row : copy.cells)
    for (int cell : row) total += cell;
  return total + copy.corners[1].y;
}
static_assert(copies() == 13);

static_assert(__builtin_bit_cast(unsigned, 1.0f) == 0x3f800000);
static_assert(__builtin_is_constant_evaluated() && __builtin_isnan(__builtin_nan("")));
static_assert((unsigned __int128)-1 / 3 >> 126 == 1);

// What is not constant makes a substitution fail.
template <int> struct Constant {};
template <int A, int B> concept Divides = requires { typename Constant<A / B>; };
template <int A, int B> concept Adds = requires { typename Constant<A + B>; };
template <int I> concept Indexes = requires { typename Constant<primes[I]>; };
static_assert(Divides<4, 2> && !Divides<4, 0> && Adds<1, 1> && !Adds<__INT_MAX__, 1>);
static_assert(Indexes<3> && !Indexes<4>);
