// clang-22 -std=c23
// What C23 adds, and what Clang adds to C.
#include <stddef.h>

#define IS(expression, type) _Generic(expression, type: 1, default: 0)

constexpr int rows = 4;
constexpr struct { int x, y; } corner = {2, 3};
int table[rows];
_Static_assert(sizeof table == 4 * sizeof(int), "");
_Static_assert(corner.y == 3, "");
_Static_assert(IS(nullptr, nullptr_t) && IS(true, bool) && IS(1 ? nullptr : table, int *), "");

static auto ratio = 1.5f;
const volatile long counter;
typeof_unqual(counter) copy;
_Static_assert(IS(ratio, float) && IS(&copy, long *), "");

enum level : unsigned char { low, high = 200 };
enum wide : long;
_Static_assert(sizeof(enum level) == 1 && sizeof(enum wide) == sizeof(long) && sizeof high == 1, "");
_Static_assert(0b1010'1010 == 170 && IS(u8'a', unsigned char), "");

_BitInt(7) small;
unsigned _BitInt(40) large;
_Static_assert(sizeof small == 1 && sizeof large == 8 && sizeof(_BitInt(17)) == 4, "");
_Static_assert(sizeof(_BitInt(65)) == 16 && alignof(_BitInt(65)) == 8, "");
_Static_assert(IS(small + small, _BitInt(7)) && IS(small + 1, int) && IS(large + 1, unsigned _BitInt(40)), "");
_Static_assert(IS((unsigned _BitInt(32))1 + 1, unsigned) && IS(3wb, _BitInt(3)) && IS(3uwb, unsigned _BitInt(2)), "");
_Static_assert((unsigned _BitInt(3))9 == 1 && (_BitInt(3))5 == -3 && 7uwb + 1uwb == 0, "");

const unsigned char start[] = {
#embed "same.h" limit(1 + 2) prefix(7,) suffix(, 0)
};
const int none[] = {
#embed "same.h" limit(0) if_empty(1, 2)
};
enum { slash =
#embed "same.h" limit(1)
};
_Static_assert(sizeof start == 5 && sizeof none == 2 * sizeof(int) && slash == '/', "");
#if __has_embed("same.h") != 1 || __has_embed("same.h" limit(0)) != 2 || __has_embed("none")
#error
#endif

[[nodiscard]] int unnamed(int, [[maybe_unused]] char *text) {
  int zeros[rows] = {};
  goto end;
end:
  [[maybe_unused]] auto first = zeros[0];
  return 0;
last:
}

typedef float float3 __attribute__((ext_vector_type(3)));
typedef float float2 __attribute__((ext_vector_type(2)));
float3 point = 1.0f;
_Static_assert(sizeof point == 16 && IS(point.z, float) && IS(point.xy, float2) && IS(point.lo, float2), "");
void turn(float3 *p) { p->xy = p->yx; p->s2 = 0; }

__attribute__((overloadable)) char kind(int);
__attribute__((overloadable)) long kind(const char *);
_Static_assert(IS(kind(1), char) && IS(kind("a"), long), "");

int *_Nullable find(int *_Nonnull first, int rest[_Nullable], void (*_Null_unspecified visit)(void));
_Static_assert(IS(find(table, table, 0), int *), "");
