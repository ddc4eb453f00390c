// -std=c++20
// Captures, closure types and generic lambdas.

constexpr int modes() {
    int a = 1, b = 2, array[] = {3, 4};
    auto copy = [=] { return a + array[1]; };
    auto counter = [a, &b]() mutable { return b += ++a; };
    a = array[1] = 100;
    counter();
    counter();
    return copy() * 10 + b;
}
static_assert(modes() == 57);

constexpr int nested(int n) {
    return [&] { return [=] { return [&] { return n; }(); }(); }();
}
static_assert(nested(7) == 7);

constexpr int swapped(int a, int b) { return [a = b, b = a, &c = a] { return a * 100 + b * 10 + c; }(); }
static_assert(swapped(1, 2) == 211);

void types(int n, char c) {
    const int constant = 3;
    auto none = [=] { return constant; };
    auto both = [=] { return n + c; };
    auto references = [&n]() -> auto & { return n; };
    auto frozen = [n]() -> auto & { return n; };
    static_assert(sizeof none == 1);
    static_assert(sizeof both == 2 * sizeof n);
    static_assert(__is_same(decltype(references()), int &));
    static_assert(__is_same(decltype(frozen()), const int &));
    static_assert(__is_same(decltype(+[](long) { return 1.0; }), double (*)(long)));
}

struct Object {
    int field = 4;
    constexpr int method() const { return field; }
    constexpr auto by_pointer() const { return [this] { return method(); }; }
    constexpr auto by_copy() const { return [*this] { return field; }; }
    constexpr int implied() const { return [&](auto n) { return n + field; }(1); }
};
constexpr int objects() {
    Object object;
    auto pointer = object.by_pointer();
    auto copy = object.by_copy();
    object.field = 9;
    return pointer() * 100 + copy() * 10 + object.implied();
}
static_assert(objects() == 950);

template <class... T> constexpr int packs(T... values) {
    auto plain = [values...] { return (values + ...); };
    auto doubled = [... twice = values * 2] { return (twice + ...); };
    auto generic = [&]<class U>(U scale) { return scale * (values + ...); };
    return plain() + doubled() + generic(10);
}
static_assert(packs(1, 2) == 39);

constexpr auto curry = [](auto a) { return [=](auto b) { return a - b; }; };
static_assert(curry(5)(3) == 2);

int (*identity)(int) = [](auto x) { return x; };
