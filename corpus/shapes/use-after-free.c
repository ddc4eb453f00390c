// A pointer to memory that is freed takes each route to its use. Every defect has a correct twin.
#include <stdlib.h>

void consume(int);
struct box { int tag; int *value; };
union either { int *first; int *second; };
static int *shared;

static void publish(int *value) { shared = value; }
static void deliver(int **to, int *value) { *to = value; }
static int *same(int *value) { return value; }

void bad_direct(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  free(x);
  *x = 1; // expected-warning {{after it is freed}}
}

void good_direct(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  *x = 1;
  free(x);
}

void bad_alias(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *other = x;
  int *v = other;
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_alias(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *other = x;
  int *v = other;
  *v = 1;
  free(x);
}

void bad_double_pointer(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *held = 0;
  int **place = &held;
  *place = x;
  int *v = held;
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_double_pointer(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *held = 0;
  int **place = &held;
  *place = x;
  int *v = held;
  *v = 1;
  free(x);
}

void bad_struct_field(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  struct box box = {1, x}, copy = box;
  int *v = copy.value;
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_struct_field(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  struct box box = {1, x}, copy = box;
  int *v = copy.value;
  *v = 1;
  free(x);
}

void bad_union_field(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  union either either;
  either.first = x;
  int *v = either.second;
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_union_field(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  union either either;
  either.first = x;
  int *v = either.second;
  *v = 1;
  free(x);
}

void bad_array_element(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *items[3] = {0};
  items[1] = x;
  int *v = items[1];
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_array_element(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *items[3] = {0};
  items[1] = x;
  int *v = items[1];
  *v = 1;
  free(x);
}

void bad_global(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  publish(x);
  int *v = shared;
  shared = 0;
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_global(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  publish(x);
  int *v = shared;
  shared = 0;
  *v = 1;
  free(x);
}

void bad_argument(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v;
  deliver(&v, x);
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_argument(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v;
  deliver(&v, x);
  *v = 1;
  free(x);
}

void bad_return_value(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v = same(x);
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_return_value(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v = same(x);
  *v = 1;
  free(x);
}

void bad_function_pointer(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *(*convert)(int *) = same;
  int *v = convert(x);
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_function_pointer(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *(*convert)(int *) = same;
  int *v = convert(x);
  *v = 1;
  free(x);
}

void bad_loop_of_5(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_loop_of_5(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  *v = 1;
  free(x);
}

void bad_loop_of_100(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_loop_of_100(void) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  *v = 1;
  free(x);
}

void bad_unknown_loop(int n) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v = x;
  for (int i = 0; i < n; i++) {
    int *carried = v;
    consume(i);
    v = carried;
  }
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_unknown_loop(int n) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v = x;
  for (int i = 0; i < n; i++) {
    int *carried = v;
    consume(i);
    v = carried;
  }
  *v = 1;
  free(x);
}

void bad_switch(int n) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_switch(int n) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  *v = 1;
  free(x);
}

void bad_goto(int n) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  free(x);
  *v = 1; // expected-warning {{after it is freed}}
}

void good_goto(int n) {
  int *x = malloc(sizeof *x);
  if (!x) return;
  int *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  *v = 1;
  free(x);
}
