// -std=gnu11
// Builtins, and the constants that GCC folds in C.
#include <stdarg.h>
#include <stdatomic.h>
#include <stddef.h>
#include <tgmath.h>

#define HAS_TYPE(value, type) _Static_assert(_Generic(value, type: 1, default: 0), #value)

struct packet { char kind; short parts[4]; struct { long low, high; } range; };
enum {
  BY_ADDRESS = (size_t)&((struct packet *)0)->parts[2],
  BY_DIFFERENCE = (char *)&((struct packet *)16)->range.high - (char *)16,
  BY_FLOATS = (int)(2.5 * 3),
};
_Static_assert(BY_ADDRESS == 6 && BY_DIFFERENCE == offsetof(struct packet, range.high), "");
_Static_assert(BY_FLOATS == 7 && __builtin_constant_p(1 + 2) && __builtin_bswap32(1) == 1 << 24, "");

void use(float real, _Atomic long *counter, unsigned char *byte, ...) {
  HAS_TYPE(__builtin_choose_expr(sizeof(char) == 1, real, byte), float);
  HAS_TYPE(sqrt(real), float);
  HAS_TYPE(pow(real, 2), double);
  HAS_TYPE(fabs(__builtin_complex(1.0L, 2.0L)), long double);
  HAS_TYPE(__builtin_modff(real, &real), float);
  HAS_TYPE(__builtin_strlen(""), size_t);
  HAS_TYPE(__sync_fetch_and_add(byte, 1), unsigned char);
  HAS_TYPE(__atomic_load_n(&byte, __ATOMIC_RELAXED), unsigned char *);
  HAS_TYPE(__builtin_mul_overflow(*byte, 3, byte), _Bool);
  long expected = atomic_fetch_add(counter, 1);
  atomic_compare_exchange_strong(counter, &expected, atomic_load(counter));
  va_list list, copy;
  va_start(list, byte);
  va_copy(copy, list);
  va_end(copy);
  va_end(list);
}
