// clang-22 -std=c++23
// The parts of C++23 that GCC 12 lacks.
#include "same.h"

struct box {
  int n;
  pick<1> get(this box &);
  pick<2> get(this const box &);
  pick<3> get(this box &&);
  pick<4> get(int) const;
  template <class Self> constexpr auto &&value(this Self &&self) { return static_cast<Self &&>(self).n; }
  constexpr int twice(this box self) { return 2 * self.n; }
  constexpr int later(this const box &self, int more = 1);
  constexpr int through_this() const { return twice() + this->twice(); }
  constexpr int operator+(this box self, int other) { return self.n + other; }
  constexpr operator long(this const box &self) { return self.n; }
  bool operator==(this const box &, const box &) = default;
};
constexpr int box::later(this const box &self, int more) { return self.n + more; }

static_assert(PICKS(1, make<box &>().get()) && PICKS(2, make<const box *>()->get()) && PICKS(3, box().get()));
static_assert(PICKS(4, box().get(0)));
static_assert(HAS_TYPE(make<const box &>().value(), const int &) && HAS_TYPE(box().value(), int &&));
static_assert(box{4}.twice() == 8 && box{4}.later() == 5 && box{1}.through_this() == 4);
static_assert(box{4} + 1 == 5 && static_cast<long>(box{7}) == 7 && box{1} != box{2});
static_assert(HAS_TYPE(&box::twice, int (*)(box)) && (&box::twice)(box{3}) == 6);

struct mixin { constexpr int size(this const auto &self) { return sizeof self; } };
struct three : mixin { char bytes[3]; };
static_assert(three().size() == 3);

constexpr int power(int base) {
  return [base](this auto self, int n) -> int { return n ? base * self(n - 1) : 1; }(3);
}
static_assert(power(2) == 8);

struct table {
  static constexpr int operator()(int n) { return n + 1; }
  static constexpr int operator[]() { return 9; }
  template <class... T> static constexpr int operator[](int first, T... rest) { return (first + ... + rest); }
};
template <int... N> constexpr int sum = table()[N...];
static_assert(table()(1) == 2 && table::operator()(2) == 3 && [](int n) static { return n; }(4) == 4);
static_assert(table()[] == 9 && table()[1, 2, 3] == 6 && sum<4, 5> == 9 && sum<> == 9);

const int numbers[2] = {};
static_assert(HAS_TYPE(auto(numbers), const int *) && HAS_TYPE((auto{numbers[0]}), int));

constexpr int aliased() {
  int total = 0;
  for (using item = int; item n : "ab") total += n;
  if (using wide = long; sizeof(wide) > 1) ++total;
  return total;
}
static_assert(aliased() == 'a' + 'b' + 1);

int &&passed_on(int &&value) { return value; }
constexpr int stored() { static constexpr int kept = 3; return kept; }
static_assert(stored() == 3 && HAS_TYPE(1uz, decltype(sizeof 1)) && '\o{101}' == '\x{41}');
void gone() = delete("it has a reason");
void assuming(int n) { [[assume(n > 0)]]; done: }

template <class T, class U> concept is = same<T, U>;
template <class... Ts> struct row {
  static pick<1> take(is<Ts> auto...);
  static pick<2> take(...);
};
static_assert(PICKS(1, row<int, char>::take(1, 'a')) && PICKS(2, row<int, char>::take('a', 1)));

template <class T> concept small = sizeof(T) == 1;
template <small small> pick<1> sized(small);
pick<2> sized(...);
static_assert(PICKS(1, sized('a')) && PICKS(2, sized(1)));
