// Flags: -std=c++20
struct Box { using Item = int; };
typename Box::Item first; // reported
template <class T> using ItemOf = typename T::Item; // reported
template <class T> void f() { typename T::Item item; }
