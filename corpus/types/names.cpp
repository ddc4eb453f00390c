// -std=c++20
// Names that the parser must tell apart before their types are known.
#include <string_view>

#include "same.h"

namespace out { template <class T> constexpr int size(T) { return sizeof(T); } }
template <class T> constexpr int hidden(T out) { return out::size<T>(out); }
static_assert(hidden('a') == 1);

template <class> struct traits { using element = char; };
template <class T> struct holder { T value; };
struct node : holder<traits<node>::element> {};
static_assert(sizeof(node) == 1);

struct flags {
    template <bool on> constexpr int pass(int n) const { return on ? n : 0; }
    template <bool> constexpr int twice(int n) const { return 2 * n; }
    template <int n> static constexpr int next = n + 1;
    int low = 1;
    void reset() __restrict;
};
void flags::reset() {}
constexpr int one = 1;
constexpr flags all;
static_assert(all.twice<one == 1>(2) == 4 && all.pass<one && one>(3) == 3);
static_assert(all.next<one> == 2);
static_assert(all.low < one || one > (0));

template <auto V> constexpr std::string_view signature() { return __PRETTY_FUNCTION__; }
static_assert(signature<1>().starts_with("constexpr std::string_view signature() [with auto V = 1; std::string_view = "));
