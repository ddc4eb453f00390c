// What the programs here state their expectations with. It needs no library header.
#pragma once

template <class A, class B> constexpr bool same = false;
template <class A> constexpr bool same<A, A> = true;

template <class T> T &&make() noexcept;

// The result type of an overload, which tells which one was chosen.
template <int N> struct pick {};

#define HAS_TYPE(expression, ...) same<decltype(expression), __VA_ARGS__>
#define PICKS(n, ...) same<decltype(__VA_ARGS__), pick<n>>
