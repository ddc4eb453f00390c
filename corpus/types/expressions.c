// -std=gnu11
// Types of C's expressions, and the sizes that initialisers give.
#include <stddef.h>

#define HAS_TYPE(expression, type) __builtin_types_compatible_p(__typeof__(expression), type)

enum colour { red };
struct bits { unsigned narrow : 3; int rows[2][3]; union { char tag; long word; }; };
extern struct bits bits;
extern char c;
extern int *p;
extern const int *cp;
extern void *vp;

_Static_assert(HAS_TYPE('a', int) && HAS_TYPE("ab", char[3]) && HAS_TYPE(red, int), "");
_Static_assert(HAS_TYPE(c < c, int) && HAS_TYPE(!p, int) && HAS_TYPE(c ? c : c, int), "");
_Static_assert(HAS_TYPE(c = 1, char) && HAS_TYPE((0, bits.rows), int (*)[3]), "");
_Static_assert(HAS_TYPE(+bits.narrow, int) && HAS_TYPE((enum colour)0 + 0, unsigned), "");
_Static_assert(HAS_TYPE(c ? p : cp, const int *) && HAS_TYPE(c ? vp : cp, const void *), "");
_Static_assert(HAS_TYPE(c ? p : (void *)0, int *) && HAS_TYPE(c ? p : (void *)1, void *), "");
_Static_assert(HAS_TYPE(p ?: 0, int *) && HAS_TYPE(vp + 1, void *) && sizeof(void) == 1, "");
_Static_assert(HAS_TYPE(1.0f * 2.0iF, _Complex float) && HAS_TYPE(__imag__ 2.0i, double), "");
_Static_assert(_Generic(*cp, int: 1, default: 0) && _Generic("a", char *: 1, default: 0), "");
_Static_assert(HAS_TYPE(__builtin_choose_expr(0, 1, 1.0), double), "");
_Static_assert(offsetof(struct bits, rows[1][2]) == 6 * sizeof(int), "");
_Static_assert(offsetof(struct bits, tag) == offsetof(struct bits, word), "");

int sparse[] = {[4] = 1, 2, [1] = 3};
int ranged[] = {[2 ... 9] = 1};
struct bits elided[] = {1, 2, 3, 4, 5, 6, 7, 'a', 1};
struct bits resumed[] = {[1].rows[1][2] = 1, 'a', 1};
char words[][4] = {"one", "four", {"two"}};
_Static_assert(sizeof sparse == 6 * sizeof(int) && sizeof ranged == 10 * sizeof(int), "");
_Static_assert(sizeof elided == 2 * sizeof bits && sizeof resumed == 3 * sizeof bits, "");
_Static_assert(sizeof words == 12 && sizeof((short[]){1, 2, 3}) == 3 * sizeof(short), "");
