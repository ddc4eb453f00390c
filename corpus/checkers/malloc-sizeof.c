#include <stdlib.h>

struct node { struct node *next; long key; };
struct extended { struct node node; int extra; };

struct node *right(int count) { return malloc(count * sizeof(struct node)); }
struct node *larger(void) { return malloc(sizeof(struct extended)); }
unsigned *same_size(void) { return calloc(4, sizeof(int)); }
double (*rows(int count))[3] { return malloc(count * 3 * sizeof(double)); }

struct node *pointer_size(void) {
  struct node *node = malloc(sizeof node); // expected-warning {{points to 'struct node' (16 bytes), but the size is that of 'struct node *'}}
  return node;
}

long long *smaller(int count) {
  return (long long *)calloc(count, sizeof(int)); // expected-warning {{the size is that of 'int' (4 bytes)}}
}
