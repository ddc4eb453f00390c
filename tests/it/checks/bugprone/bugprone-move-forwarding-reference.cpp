#include <utility>
template <class T> void keep(T &&value) { auto kept = std::move(value); } // reported
template <class T> void pass(T &&value) { auto kept = std::forward<T>(value); }
template <class T> struct Box { void put(T &&value) { auto kept = std::move(value); } };
void f(int n) { keep(n); pass(n); Box<int>().put(1); }
