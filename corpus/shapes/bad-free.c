// A pointer to memory that is not from the heap takes each route to its use. Every defect has a correct twin.
#include <stdlib.h>

void consume(int);
static int cell;
struct box { int tag; int *value; };
union either { int *first; int *second; };
static int *shared;

static void publish(int *value) { shared = value; }
static void deliver(int **to, int *value) { *to = value; }
static int *same(int *value) { return value; }

void bad_direct(void) {
  int *x = &cell;
  free(x); // expected-warning {{not memory allocated by}}
}

void good_direct(void) {
  int *x = malloc(sizeof cell);
  free(x);
}

void bad_alias(void) {
  int *x = &cell;
  int *other = x;
  int *v = other;
  free(v); // expected-warning {{not memory allocated by}}
}

void good_alias(void) {
  int *x = malloc(sizeof cell);
  int *other = x;
  int *v = other;
  free(v);
}

void bad_double_pointer(void) {
  int *x = &cell;
  int *held = 0;
  int **place = &held;
  *place = x;
  int *v = held;
  free(v); // expected-warning {{not memory allocated by}}
}

void good_double_pointer(void) {
  int *x = malloc(sizeof cell);
  int *held = 0;
  int **place = &held;
  *place = x;
  int *v = held;
  free(v);
}

void bad_struct_field(void) {
  int *x = &cell;
  struct box box = {1, x}, copy = box;
  int *v = copy.value;
  free(v); // expected-warning {{not memory allocated by}}
}

void good_struct_field(void) {
  int *x = malloc(sizeof cell);
  struct box box = {1, x}, copy = box;
  int *v = copy.value;
  free(v);
}

void bad_union_field(void) {
  int *x = &cell;
  union either either;
  either.first = x;
  int *v = either.second;
  free(v); // expected-warning {{not memory allocated by}}
}

void good_union_field(void) {
  int *x = malloc(sizeof cell);
  union either either;
  either.first = x;
  int *v = either.second;
  free(v);
}

void bad_array_element(void) {
  int *x = &cell;
  int *items[3] = {0};
  items[1] = x;
  int *v = items[1];
  free(v); // expected-warning {{not memory allocated by}}
}

void good_array_element(void) {
  int *x = malloc(sizeof cell);
  int *items[3] = {0};
  items[1] = x;
  int *v = items[1];
  free(v);
}

void bad_global(void) {
  int *x = &cell;
  publish(x);
  int *v = shared;
  shared = 0;
  free(v); // expected-warning {{not memory allocated by}}
}

void good_global(void) {
  int *x = malloc(sizeof cell);
  publish(x);
  int *v = shared;
  shared = 0;
  free(v);
}

void bad_argument(void) {
  int *x = &cell;
  int *v;
  deliver(&v, x);
  free(v); // expected-warning {{not memory allocated by}}
}

void good_argument(void) {
  int *x = malloc(sizeof cell);
  int *v;
  deliver(&v, x);
  free(v);
}

void bad_return_value(void) {
  int *x = &cell;
  int *v = same(x);
  free(v); // expected-warning {{not memory allocated by}}
}

void good_return_value(void) {
  int *x = malloc(sizeof cell);
  int *v = same(x);
  free(v);
}

void bad_function_pointer(void) {
  int *x = &cell;
  int *(*convert)(int *) = same;
  int *v = convert(x);
  free(v); // expected-warning {{not memory allocated by}}
}

void good_function_pointer(void) {
  int *x = malloc(sizeof cell);
  int *(*convert)(int *) = same;
  int *v = convert(x);
  free(v);
}

void bad_loop_of_5(void) {
  int *x = &cell;
  int *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  free(v); // expected-warning {{not memory allocated by}}
}

void good_loop_of_5(void) {
  int *x = malloc(sizeof cell);
  int *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  free(v);
}

void bad_loop_of_100(void) {
  int *x = &cell;
  int *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  free(v); // expected-warning {{not memory allocated by}}
}

void good_loop_of_100(void) {
  int *x = malloc(sizeof cell);
  int *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  free(v);
}

void bad_unknown_loop(int n) {
  int *x = &cell;
  int *v = x;
  for (int i = 0; i < n; i++) {
    int *carried = v;
    consume(i);
    v = carried;
  }
  free(v); // expected-warning {{not memory allocated by}}
}

void good_unknown_loop(int n) {
  int *x = malloc(sizeof cell);
  int *v = x;
  for (int i = 0; i < n; i++) {
    int *carried = v;
    consume(i);
    v = carried;
  }
  free(v);
}

void bad_switch(int n) {
  int *x = &cell;
  int *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  free(v); // expected-warning {{not memory allocated by}}
}

void good_switch(int n) {
  int *x = malloc(sizeof cell);
  int *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  free(v);
}

void bad_goto(int n) {
  int *x = &cell;
  int *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  free(v); // expected-warning {{not memory allocated by}}
}

void good_goto(int n) {
  int *x = malloc(sizeof cell);
  int *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  free(v);
}
