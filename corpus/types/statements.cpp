// -std=c++20
// Statements, constructors and deduced results, checked by running them during compilation.

constexpr int classify(int n) {
    switch (int twice = n * 2; twice) {
    case 0:
    case 2:
        return 1;
    case 4 ... 8:
        n += 100;
        [[fallthrough]];
    default:
        break;
    }
    if (int odd = n % 2) return n + odd;
    else if (n > 100) return -n;
    else return odd;
}
static_assert(classify(1) == 1 && classify(3) == 104 && classify(2) == -102 && classify(6) == 0);

constexpr int loops() {
    int sum = 0;
    for (int i = 0, j = 10; i < j; ++i, --j) {
        if (i == 1) continue;
        sum += i;
    }
    do sum *= 2; while (sum < 30);
    while (int left = 38 - sum) sum += left / left;
    return sum;
}
static_assert(loops() == 38);

struct Counter {
    int at;
    constexpr int operator*() const { return at; }
    constexpr void operator++() { ++at; }
    constexpr bool operator!=(int limit) const { return at != limit; }
};
struct Members {
    constexpr Counter begin() const { return {1}; }
    constexpr int end() const { return 4; }
};
namespace free_functions {
struct Range { int end; };
constexpr Counter begin(Range) { return {0}; }
constexpr int end(Range range) { return range.end; }
}
constexpr int ranges() {
    struct Pair { int key, value; } pairs[] = {{1, 2}, {3, 4}};
    int sum = 0;
    for (auto &[key, value] : pairs) value *= key;
    for (int scale = 10; const Pair &pair : pairs) sum += scale * pair.value;
    for (int n : Members{}) sum += n;
    for (int n : free_functions::Range{3}) sum += n;
    return sum;
}
static_assert(ranges() == 149);

template <class T> constexpr auto unwrap(T value) {
    if constexpr (requires { value.at; }) return value.at;
    else if constexpr (sizeof(T) == 1) return;
    else return 1.5;
}
static_assert(__is_same(decltype(unwrap(Counter{})), int));
static_assert(__is_same(decltype(unwrap('c')), void));
static_assert(__is_same(decltype(unwrap(1L)), double));

constexpr auto factorial(int n) {
    if (n == 0) return 1L;
    return n * factorial(n - 1);
}
static_assert(factorial(5) == 120);

template <int N> struct Base { int value; constexpr Base(int v) : value(v + N) {} };
template <int... N> struct Derived : Base<N>... {
    int first, second = first + 1;
    union { char tag; long word; };
    constexpr Derived(int v) : word(7), first(v), Base<N>(v)... {}
    constexpr Derived() : Derived(20) {}
};
constexpr Derived<1, 2> derived;
static_assert(derived.Base<2>::value == 22 && derived.second == 21 && derived.word == 7);

// What a name is decides what a statement is.
struct Product { constexpr int operator*(int &n) const { return n = 5; } };
constexpr int ambiguous() {
    int n = 0;
    Product object;
    object * n;
    Product * pointer;
    Counter(declared){n};
    Counter function(Product(parameter));
    static_assert(__is_same(decltype(function), Counter(Product)));
    return declared.at;
}
static_assert(ambiguous() == 5);

namespace adl {
struct Tuple {};
template <int N> constexpr int get(Tuple) { return N; }
}
int get(char);
static_assert(get<2>(adl::Tuple()) == 2);

struct Flags {
    int size;
    template <bool B> constexpr int pick(int n) const { return B ? n : 0; }
};
constexpr Flags flags{1};
static_assert(flags.pick<true && true>(3) == 3 && (flags.size < 2 && 4 > (3)));

template <class... T> struct Storage { alignas(T...) char bytes[1]; };
static_assert(alignof(Storage<char, double>) == alignof(double));

template <class T> struct Outer { enum class Later : T; };
template <class T> enum class Outer<T>::Later : T { first, second };
static_assert(int(Outer<char>::Later::second) == 1);

template <class, class> struct Hidden {};
struct Stream {
    template <class T> using Hidden = Hidden<T, T>;
    template <class T> constexpr int operator<<(T) const { return sizeof(Hidden<T>); }
    constexpr int operator<<(char c) const { return operator<< <int>(c); }
};
static_assert((Stream() << 'a') == 1);
