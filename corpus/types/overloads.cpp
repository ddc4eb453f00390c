// -std=c++20
// Which function a call chooses.
#include "same.h"

struct A {};
struct B : A {};
struct C : B {};
enum Tiny : char { tiny };
extern int i;

pick<1> rank(int);
pick<2> rank(double);
pick<3> rank(const void *);
pick<4> rank(bool);
pick<5> rank(...);
static_assert(PICKS(1, rank('a')) && PICKS(2, rank(1.f)) && PICKS(3, rank("a")) && PICKS(5, rank(A())));

pick<1> fixed(char);
pick<2> fixed(int);
static_assert(PICKS(1, fixed(tiny)) && PICKS(2, fixed(short())));

pick<1> bind(int &);
pick<2> bind(const int &);
pick<3> bind(int &&);
static_assert(PICKS(1, bind(i)) && PICKS(3, bind(1)) && PICKS(3, bind(make<char &>())));
static_assert(PICKS(2, bind(make<const int>())));

pick<1> nearest(A *);
pick<2> nearest(B *);
pick<3> nearest(void *);
pick<4> nearest(const A &);
pick<5> nearest(const B &);
static_assert(PICKS(2, nearest(make<C *>())) && PICKS(5, nearest(C())) && PICKS(3, nearest(&i)));

pick<1> qualified(const int *);
pick<2> qualified(const volatile int *);
static_assert(PICKS(1, qualified(&i)));

template <class T> pick<1> generic(T);
template <class T> pick<2> generic(T *);
pick<3> generic(int);
static_assert(PICKS(3, generic(1)) && PICKS(1, generic(1l)) && PICKS(2, generic(&i)));
static_assert(PICKS(1, generic<>(1)));

struct Methods {
  pick<1> plain();
  pick<2> plain() const;
  pick<3> by_category() &;
  pick<4> by_category() &&;
  static pick<5> mixed(int);
  pick<6> mixed(long) const;
};
struct More : Methods {
  using Methods::plain;
  pick<7> plain(int);
};
static_assert(PICKS(1, Methods().plain()) && PICKS(2, make<const More &>().plain()));
static_assert(PICKS(3, make<More &>().by_category()) && PICKS(4, More().by_category()));
static_assert(PICKS(5, Methods().mixed(1)) && PICKS(6, Methods().mixed(1l)));

struct ToShort { operator short() const; };
struct FromInt { FromInt(int); };
struct Anything { template <class T> operator T() const; };
pick<1> after(int);
pick<2> after(long);
pick<1> before(FromInt);
pick<2> before(long double);
static_assert(PICKS(1, after(ToShort())) && PICKS(2, before(1)));
static_assert(HAS_TYPE(static_cast<const A &>(Anything()), const A &));

int twice(int);
char twice(char);
pick<1> takes(int (*)(int));
pick<2> takes(long (&)(long));
static_assert(PICKS(1, takes(twice)) && PICKS(1, takes(&twice)));
static_assert(HAS_TYPE(static_cast<char (&)(char)>(twice)(0), char));

struct Callable {
  using Function = pick<1>(int);
  operator Function *() const;
  pick<2> operator()(const char *) const;
};
static_assert(PICKS(1, Callable()(1)) && PICKS(2, Callable()("")));

namespace near {
struct Tag { friend pick<1> hidden(Tag) { return {}; } };
enum Flags { flag };
pick<2> operator|(Flags, Flags);
template <class T> pick<3> operator+(Tag, T);
}
static_assert(PICKS(1, hidden(near::Tag())) && PICKS(2, near::flag | near::flag));
static_assert(HAS_TYPE(near::flag | 1, int) && PICKS(3, near::Tag() + 1));

struct Inner { A *operator->(); };
struct Stepper { pick<1> operator++(); pick<2> operator++(int); pick<3> operator&(); Methods *operator->(); };
struct Outer { Stepper operator->(); };
static_assert(PICKS(1, ++Stepper()) && PICKS(2, Stepper()++) && PICKS(3, &Stepper()));
static_assert(PICKS(1, Outer()->plain()));

struct Order { friend pick<1> operator<(Order, int); friend pick<2> operator<(int, Order); };
struct Compared {
  constexpr bool operator==(int other) const { return other == 1; }
  Order operator<=>(int) const;
};
static_assert(1 == Compared() && 2 != Compared() && Compared() != 2);
static_assert(PICKS(1, Compared() < 1) && PICKS(2, 1 < Compared()));

template <class T> concept Small = sizeof(T) < 4;
template <class T> pick<1> constrained(T);
template <Small T> pick<2> constrained(T);
static_assert(PICKS(1, constrained(1)) && PICKS(2, constrained('a')));

pick<1> tie(int, long);
pick<2> tie(long, int);
template <class T> concept Ties = requires(T t) { tie(t, t); };
static_assert(!Ties<int>);
