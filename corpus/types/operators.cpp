// -std=c++20
// Types and value categories of literals and built-in operators.
#include "same.h"

static_assert(HAS_TYPE(2147483647, int) && HAS_TYPE(0x80000000, unsigned));
static_assert(sizeof(2147483648) == 8 && HAS_TYPE(1ull, unsigned long long));
static_assert(HAS_TYPE('a', char) && HAS_TYPE(u8'a', char8_t) && HAS_TYPE(L'a', wchar_t));
static_assert(HAS_TYPE("ab" "c", const char (&)[4]) && HAS_TYPE(U"é", const char32_t (&)[2]));
static_assert(HAS_TYPE(1.f, float) && HAS_TYPE(1e3L, long double));

constexpr pick<1> operator""_a(unsigned long long) { return {}; }
constexpr pick<2> operator""_a(const char *) { return {}; }
constexpr pick<3> operator""_a(const char *, decltype(sizeof 0)) { return {}; }
template <char... Digits> constexpr pick<sizeof...(Digits)> operator""_b() { return {}; }
static_assert(PICKS(1, 7_a) && PICKS(2, 7.5_a) && PICKS(3, "x"_a) && PICKS(4, 0x1F_b));

enum Small { small };
enum Wide : unsigned long long { wide };
enum class Scoped : char { one };
struct Bits { unsigned narrow : 3, full : 32; mutable int cache; int &alias; int row[2]; };
extern char c;
extern int i;
extern const int ci;
extern int *p;
extern const Bits bits;

static_assert(HAS_TYPE(c + c, int) && HAS_TYPE(+true, int) && HAS_TYPE(-U'a', unsigned));
static_assert(HAS_TYPE(1u + 1, unsigned) && HAS_TYPE(1ul + 1ll, unsigned long long));
static_assert(HAS_TYPE(c << 1ll, int) && HAS_TYPE(1ll * 1.f, float));
static_assert(HAS_TYPE(+small, int) && HAS_TYPE(+wide, unsigned long long));
static_assert(HAS_TYPE(+bits.narrow, int) && HAS_TYPE(+bits.full, unsigned));
static_assert(HAS_TYPE(++i, int &) && HAS_TYPE(i++, int) && HAS_TYPE(c += 1.0, char &));
static_assert(HAS_TYPE((i, ci), const int &) && HAS_TYPE((ci), const int &) && HAS_TYPE(+ci, int));
static_assert(HAS_TYPE(1[p], int &) && HAS_TYPE(1 + p, int *) && sizeof(p - p) == sizeof p);
static_assert(HAS_TYPE((bits.cache), int &) && HAS_TYPE((bits.row), const int (&)[2]));
static_assert(HAS_TYPE((make<Bits>().cache), int &&) && HAS_TYPE((make<Bits>().alias), int &));
static_assert(HAS_TYPE(make<Bits>().row[0], int &&) && HAS_TYPE(bits.cache, int));
static_assert(HAS_TYPE(Scoped::one < Scoped::one, bool) && HAS_TYPE(Scoped{1}, Scoped));

struct Base { int field; int method() const; };
struct Derived : Base {};
struct Number { operator long() const; };
static_assert(HAS_TYPE(&Derived::field, int Base::*) && HAS_TYPE(&Base::method, int (Base::*)() const));
static_assert(HAS_TYPE(make<const Derived &>().*&Base::field, const int &));
static_assert(HAS_TYPE((make<Derived *>()->*&Base::method)(), int));

static_assert(HAS_TYPE(c ? i : i, int &) && HAS_TYPE(c ? i : ci, const int &));
static_assert(HAS_TYPE(c ? c : c + 0, int) && HAS_TYPE(c ? 'a' : 'b', char));
static_assert(HAS_TYPE(c ? i : throw 0, int &) && HAS_TYPE(c ? make<int>() : i, int));
static_assert(HAS_TYPE(c ? p : 0, int *) && HAS_TYPE(c ? p : &ci, const int *));
static_assert(HAS_TYPE(c ? "a" : "bc", const char *) && HAS_TYPE(c ? nullptr : p, int *));
static_assert(HAS_TYPE(c ? make<int **>() : make<const int **>(), const int *const *));
static_assert(HAS_TYPE(c ? make<Derived &>() : make<Base &>(), Base &));
static_assert(HAS_TYPE(c ? Derived() : make<const Base &>(), const Base));
static_assert(HAS_TYPE(c ? make<Derived *>() : make<const Base *>(), const Base *));
static_assert(HAS_TYPE(c ? Number() : 1l, long));
static_assert(HAS_TYPE(Number() + 1, long) && HAS_TYPE(p[Number()], int &));

template <int... N> constexpr int from_left = (100 - ... - N);
template <int... N> constexpr int from_right = (N - ... - 100);
template <bool... B> constexpr bool all = (B && ...);
static_assert(from_left<1, 2> == 97 && from_right<1, 2> == 99 && all<> && !all<true, false>);

typedef float Floats __attribute__((vector_size(16)));
static_assert(HAS_TYPE(make<Floats>() * 2, Floats) && sizeof(make<Floats>() < make<Floats>()) == 16);
static_assert(HAS_TYPE(make<_Complex float>() * 2.0, _Complex double));

void quiet() noexcept;
void loud();
struct Throwing { ~Throwing() noexcept(false); };
static_assert(noexcept(quiet()) && !noexcept(loud()) && noexcept(sizeof(loud(), 1)));
static_assert(!noexcept(Throwing()) && !noexcept(new int) && noexcept(Base()) && noexcept(delete p));
static_assert(HAS_TYPE(new int[i][3], int (*)[3]) && HAS_TYPE(new auto(c), char *));
