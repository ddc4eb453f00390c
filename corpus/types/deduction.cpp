// -std=c++20
// Deduction of class arguments, and of types from the values that have them.
#include "same.h"

template <class... Calls> struct overloaded : Calls... { using Calls::operator()...; };
constexpr overloaded both{[](int) { return 1; }, [](char) { return 2; }};
static_assert(both(0) == 1 && both('a') == 2);

template <class A, class B> struct pair { constexpr pair(A, B) {} };
template <class T> using counted = pair<T, long>;
counted name('a', 1);
static_assert(HAS_TYPE(name, pair<char, long>));

template <auto> struct result;
template <class R, class... A, R (*function)(A...)> struct result<function> { using type = R; };
short shorten(long);
static_assert(same<result<shorten>::type, short>);

template <char...> struct text;
template <class> struct element { using type = void; };
template <class C, template <C...> class List, C... values> struct element<List<values...>> { using type = C; };
static_assert(same<element<text<'a', 'b'>>::type, char>);

template <class, int> struct array;
template <class> constexpr bool takes_types = false;
template <template <class...> class List, class... T> constexpr bool takes_types<List<T...>> = true;
static_assert(takes_types<pair<int, int>> && !takes_types<array<int, 1>>);

template <unsigned N> struct key { constexpr key(const char (&)[N]) {} };
template <int> pick<1> get();
template <key> pick<2> get();
template <int index> auto by_index() { return get<index>(); }
template <key name> auto by_name() { return get<name>(); }
static_assert(PICKS(1, by_index<0>()));
static_assert(PICKS(2, by_name<"a">()));

template <class T> struct slot { friend auto stored(slot); };
template <class T, class V> struct store { friend auto stored(slot<T>) { return V(); } };
store<int, char> stored_once;
static_assert(HAS_TYPE(stored(slot<int>()), char));

template <class T> using lanes [[gnu::vector_size(16)]] = T;
static_assert(sizeof(lanes<short>) == 16);

template <class T> concept small = sizeof(T) == 1;
template <class T> concept wide = sizeof(T) == 8;
template <auto> constexpr int rank = 0;
template <small auto value> constexpr int rank<value> = 1;
template <wide auto value> constexpr int rank<value> = 2;
static_assert(rank<1> == 0 && rank<true> == 1 && rank<1LL> == 2);
