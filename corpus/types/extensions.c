// -std=gnu11
// Old and GNU forms of C.
#include <stdarg.h>

#define HAS_TYPE(expression, type) __builtin_types_compatible_p(__typeof__(expression), type)

typedef long count;
static implicit;
_Static_assert(HAS_TYPE(implicit, int), "no type means int");

double old_style(a, b, c) float a; char *c; {
    _Static_assert(HAS_TYPE(b, int) && HAS_TYPE(c, char *), "parameters are declared after the list");
    return a + b + *c;
}

int hiding(int n, ...) {
    char count, copy[sizeof(count)];
    _Static_assert(sizeof copy == 1, "a variable hides a typedef at once");
    typedef int row[n];
    n = sizeof(row);
    va_list list;
    va_start(list, n);
    __auto_type next = va_arg(list, char *);
    _Static_assert(HAS_TYPE(({ char array[2]; array; }), char *), "the last statement gives the value");
    va_end(list);
    return n;
}

int jumps(int n) {
    static void *targets[] = {&&first, &&second};
    __asm__ volatile("" : "+r"(n) : "m"(targets) : "memory");
    goto *targets[n & 1];
first:
    n += ({ __label__ done; if (n) goto done; n = 1; done:; n; });
    n += ({ __label__ done; goto done; done:; 2; });
second:
    switch (n) {
        while (n) {
        case 1 ... 3: n--;
        default: break;
        }
    }
    return n;
}

struct unterminated { char first; char last };
_Static_assert(sizeof(struct unterminated) == 2, "");

int labelled_value(int n) { return ({ if (n) goto done; n = 2; done: n; }); }

int backwards[] = {[9] = 1, [2] = 1, [5 ... 6] = 1, [5] = 2, [0] = 1};
_Static_assert(sizeof backwards == 10 * sizeof(int), "");
