// clang-22 -std=c++20
// The traits, transforms and templates that libraries leave to the compiler.
#include "same.h"

enum class scoped : char {};
enum plain : long long {};
struct base { int n; void f(); };
struct shared : virtual base {};
struct owner { ~owner(); };
struct incomplete;

static_assert(__is_pointer(int *const) && !__is_pointer(int base::*) && __is_member_pointer(int base::*));
static_assert(__is_member_function_pointer(decltype(&base::f)) && __is_member_object_pointer(int base::*));
static_assert(__is_const(const int[2]) && !__is_const(const int &) && __is_volatile(volatile int));
static_assert(__is_integral(const bool) && !__is_integral(plain) && __is_floating_point(double));
static_assert(__is_signed(float) && __is_unsigned(bool) && !__is_signed(plain) && !__is_unsigned(int *));
static_assert(__is_object(incomplete) && !__is_object(void()) && __is_function(void() const));
static_assert(__is_fundamental(decltype(nullptr)) && __is_compound(plain) && __is_scalar(scoped));
static_assert(__is_scoped_enum(scoped) && !__is_scoped_enum(plain) && __is_void(const void));
static_assert(__is_bounded_array(int[1]) && __is_unbounded_array(int[]) && !__is_array(int *));
static_assert(__array_rank(int[][2][3]) == 3 && __array_extent(int[][2][3], 2) == 3 && !__array_extent(int[], 0));
static_assert(__builtin_is_virtual_base_of(base, shared) && !__builtin_is_virtual_base_of(base, base));
static_assert(__builtin_is_implicit_lifetime(base) && !__builtin_is_implicit_lifetime(owner));
static_assert(__reference_constructs_from_temporary(const int &, long &));
static_assert(__reference_converts_from_temporary(int &&, int) && !__reference_converts_from_temporary(const int &, int &));
static_assert(!__reference_constructs_from_temporary(const base &, shared &&));

static_assert(same<__remove_cvref(const int &), int> && same<__remove_cv(const volatile int[2]), int[2]>);
static_assert(same<__remove_const(const int *const), const int *> && same<__remove_pointer(const int *const), const int>);
static_assert(same<__remove_extent(const int[1][2]), const int[2]> && same<__remove_all_extents(const int[1][2]), const int>);
static_assert(same<__decay(const int (&)[2]), const int *> && same<__decay(void()), void (*)()>);
static_assert(same<__add_pointer(int &), int *> && same<__add_pointer(void), void *>);
static_assert(same<__add_lvalue_reference(void), void> && same<__add_rvalue_reference(int &), int &>);
static_assert(same<__make_unsigned(const char), const unsigned char> && same<__make_signed(char32_t), int>);
static_assert(same<__make_unsigned(long long), unsigned long long> && same<__make_unsigned(plain), unsigned long>);

template <class T, T... N> struct sequence {};
template <int N, class... T> __type_pack_element<N, T...> nth(T...);
static_assert(same<__make_integer_seq<sequence, char, 3>, sequence<char, 0, 1, 2>>);
static_assert(HAS_TYPE(nth<1>(1, 2.0), double));

template <class T> pick<1> overloaded(__remove_reference_t(T) *);
template <class T> pick<2> overloaded(__remove_pointer(T) &);
static_assert(PICKS(1, overloaded<int>(make<int *>())) && PICKS(2, overloaded<int *>(make<int &>())));

template <class T, int N> using lanes __attribute__((ext_vector_type(N))) = T;
template <class T, int N> pick<N> count(lanes<T, N>);
static_assert(PICKS(4, count(lanes<short, 4>(1))) && sizeof(lanes<bool, 16>) == 2);
static_assert(HAS_TYPE(__builtin_reduce_or(make<lanes<int, 4>>()), int));

static_assert(__builtin_clzg((unsigned char)1) == 7 && __builtin_ctzg(0u, 32) == 32 && __builtin_popcountg(7ul) == 3);
static_assert(__builtin_elementwise_add_sat(2147483647, 1) == 2147483647 && __builtin_elementwise_sub_sat(1u, 2u) == 0);
static_assert(HAS_TYPE(__c11_atomic_load(make<_Atomic(long) *>(), 0), long));

namespace library { using ::absent __attribute__((using_if_exists)); }
