#include <string.h>
struct Padded { char tag; int value; };
struct Tight { int a, b; };
int same(struct Padded *a, struct Padded *b) { return !memcmp(a, b, sizeof *a); } // reported
int tight(struct Tight *a, struct Tight *b) { return !memcmp(a, b, sizeof *a); }
