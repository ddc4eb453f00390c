// -std=c++17
// Conversion functions, and members that are defined only when they are used.
#include "same.h"

struct block {
    operator void *();
    operator const void *() const;
    operator short *();
    operator const short *() const;
};
static_assert(HAS_TYPE(make<block &>()[1], short &) && HAS_TYPE(*make<block &>(), short &));
static_assert(HAS_TYPE(make<const block &>() + 1, const short *));

struct position { constexpr position(int at) : at(at) {} int at; };
struct cursor { constexpr explicit operator position() const { return 3; } };
static_assert(position{cursor()}.at == 3);

template <class T> struct owner {
    owner(owner &&) { static_assert(sizeof(T) > 0); }
};
struct handle {
    struct hidden;
    handle(handle &&) = default;
    owner<hidden> inner;
};
