// -std=c++20
// Built-in traits, and the implicit members behind them.

struct Empty {};
struct Abstract { virtual void run() = 0; };
struct Concrete final : Abstract { void run() override; };
struct Left : virtual Abstract { void run(); };
struct Right : virtual Abstract {};
struct Diamond : Left, Right {};
static_assert(__is_abstract(Right) && !__is_abstract(Concrete) && !__is_abstract(Diamond));
static_assert(__is_final(Concrete) && __is_base_of(Abstract, Diamond) && !__is_base_of(int, int));
static_assert(!__is_constructible(Abstract) && __is_constructible(Diamond));

class Guarded { protected: Guarded(); ~Guarded(); };
struct Heir : Guarded {};
struct Holder { Guarded guarded; };
static_assert(!__is_constructible(Guarded) && __is_constructible(Holder *));
static_assert(__is_constructible(Heir, const Heir &) && !__is_constructible(Holder, const Holder &));

struct Throwing { Throwing(); Throwing(const Throwing &); ~Throwing() noexcept(false); };
struct Around { Throwing inner[2]; };
union Variant { int plain; Throwing other; };
static_assert(!__is_nothrow_constructible(Around) && !noexcept(((Around *)0)->~Around()));
static_assert(!__is_constructible(Variant) && !__is_constructible(Variant, const Variant &));

struct Referring { int &target; };
struct Mutating { Mutating(Mutating &); };
struct HoldsMutating { Mutating member; };
static_assert(__is_constructible(Referring, Referring) && !__is_assignable(Referring &, Referring));
static_assert(__is_constructible(HoldsMutating, HoldsMutating &));
static_assert(!__is_constructible(HoldsMutating, const HoldsMutating &));

static_assert(__is_constructible(const int &, long) && !__is_constructible(int &, long));
static_assert(__is_constructible(int[2]) && !__is_constructible(int[]) && !__is_constructible(void));
static_assert(__is_assignable(int &, double) && !__is_assignable(int, int) && !__is_assignable(void, int));

struct Padded { char first; int second; };
struct Twin { char one; int two; };
struct Mixed : Padded { int third; };
struct Repeats : Empty { Empty again; };
static_assert(__is_pod(Padded) && __is_trivial(Mixed) && !__is_standard_layout(Mixed));
static_assert(!__is_standard_layout(Repeats) && sizeof(Repeats) == 2);
static_assert(__has_unique_object_representations(int[2]) && !__has_unique_object_representations(Padded));
static_assert(__is_layout_compatible(Padded, Twin) && !__is_layout_compatible(Padded, Mixed));
static_assert(__builtin_is_corresponding_member(&Padded::second, &Twin::two));

template <class T> struct Conditional {
  ~Conditional() = default;
  ~Conditional() requires(sizeof(T) > 1) {}
};
static_assert(sizeof(Conditional<char>) == sizeof(Conditional<int>));

auto stateless = [] {};
static_assert(__is_constructible(decltype(stateless)) && __is_empty(decltype(stateless)));
