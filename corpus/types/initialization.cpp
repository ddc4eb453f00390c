// -std=c++20
// Initialisation and casts: what is allowed, and which values result.
#include <initializer_list>

#include "same.h"

template <class To> void accept(To);
template <class From, class To> concept Converts = requires { accept<To>(make<From>()); };
template <class T, class... A> concept Parens = requires { T(make<A>()...); };
template <class T, class... A> concept Braces = requires { T{make<A>()...}; };
template <class From, class To> concept Static = requires { static_cast<To>(make<From>()); };
template <class From, class To> concept Reinterpret = requires { reinterpret_cast<To>(make<From>()); };

struct Base {};
struct Public : Base {};
struct Private : private Base {};
struct Virtual : virtual Base {};
struct Explicit { explicit Explicit(int); explicit operator bool() const; };
struct Pinned { constexpr Pinned(int value) : value(value) {} Pinned(Pinned &&) = delete; int value; };
enum class Scoped { zero };

static_assert(Converts<Public *, const Base *> && !Converts<Private *, Base *>);
static_assert(!Converts<int **, const int **> && Converts<int **, const int *const *>);
static_assert(!Converts<int, int &> && !Converts<int &, int &&> && Converts<char &, int &&>);
static_assert(!Converts<int, Explicit> && Parens<Explicit, int> && !Converts<Explicit, bool>);
static_assert(Static<Explicit, bool> && !Static<Explicit, int> && !Converts<decltype(nullptr), bool>);
static_assert(Converts<void (*)() noexcept, void (*)()> && !Converts<void (*)(), void (*)() noexcept>);
static_assert(Converts<int Base::*, int Public::*> && !Converts<int Public::*, int Base::*>);
static_assert(Static<Base &, Public &> && !Static<Base *, Virtual *> && !Static<const Base *, Public *>);
static_assert(Static<Scoped, double> && !Converts<Scoped, int> && !Static<int *, char *>);
static_assert(Reinterpret<int *, char *> && !Reinterpret<const int *, char *> && !Reinterpret<int, long>);
static_assert(Braces<long, int> && !Braces<char, int> && !Braces<float, int> && !Braces<bool, int *>);

constexpr Pinned pinned() { return Pinned(Pinned(4)); }
constexpr Pinned kept = pinned();
static_assert(kept.value == 4 && !Converts<Pinned, Pinned>);

struct Point { int x, y = x + 1; };
struct Shape { Point corners[2]; const char name[4]; Point centre{7}; };
struct Labelled : Point { char label; };
constexpr Shape elided = {1, 2, 3, 4, "box"};
constexpr Shape named = {.corners = {{5}}, .name = {'a'}};
constexpr int inferred[][2] = {1, 2, 3};
static_assert(elided.corners[1].x == 3 && elided.name[2] == 'x' && elided.centre.y == 8);
static_assert(named.corners[0].y == 6 && named.corners[1].y == 1 && named.name[1] == 0);
static_assert(sizeof inferred == 4 * sizeof(int) && inferred[1][1] == 0);
static_assert(Labelled{{1}, 'a'}.y == 2 && Labelled{1, 5, 'b'}.label == 'b' && Point(3.5).y == 4);
static_assert(!Braces<Point, int, int, int> && Braces<Point> && !Braces<Point, double>);

struct Sequence {
  constexpr Sequence() : chosen(0) {}
  constexpr Sequence(int, int) : chosen(1) {}
  constexpr Sequence(std::initializer_list<long> items) : chosen(10 + items.size()) {}
  constexpr Sequence(const char *) : chosen(2) {}
  int chosen;
};
struct Heir : Sequence { using Sequence::Sequence; int extra = 9; };
static_assert(Sequence{}.chosen == 0 && Sequence(1, 2).chosen == 1 && Sequence{1, 2}.chosen == 12);
static_assert(Sequence{"a"}.chosen == 2 && Sequence({1}).chosen == 11);
static_assert(Heir(1, 2).chosen == 1 && Heir{1, 2, 3}.chosen == 13 && Heir("").extra == 9);

pick<1> list(std::initializer_list<int>);
pick<2> list(std::initializer_list<const char *>);
pick<3> list(int);
pick<1> array(const int (&)[2]);
pick<2> array(const int (&)[3]);
pick<1> whole(Point);
pick<2> whole(const Explicit *);
static_assert(PICKS(1, list({1})) && PICKS(2, list({"a", "b"})) && PICKS(1, array({1})));
static_assert(PICKS(2, array({1, 2, 3})) && PICKS(1, whole({.x = 1})) && PICKS(2, whole({})));

struct Counted {
  int copies = 0, moves = 0;
  constexpr Counted() = default;
  constexpr Counted(const Counted &other) : copies(other.copies + 1), moves(other.moves) {}
  constexpr Counted(Counted &&other) : copies(other.copies), moves(other.moves + 1) {}
};
constexpr Counted forward(Counted parameter) { return parameter; }
constexpr Counted copy(const Counted &parameter) { return parameter; }
static_assert(forward({}).moves == 1 && forward({}).copies == 0 && copy({}).copies == 1);
