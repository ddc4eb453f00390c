// An untrusted number takes each route to its use. Every defect has a correct twin.
// RUN: --enable security
#include <stdio.h>

void consume(int);
struct box { int tag; int value; };
union either { int first; int second; };
static int shared;

static void publish(int value) { shared = value; }
static void deliver(int *to, int value) { *to = value; }
static int same(int value) { return value; }

void bad_direct(void) {
  int x = getchar();
  consume(100 / x); // expected-warning {{untrusted value}}
}

void good_direct(void) {
  int x = getchar();
  if (x <= 0) return;
  consume(100 / x);
}

void bad_alias(void) {
  int x = getchar();
  int other = x;
  int v = other;
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_alias(void) {
  int x = getchar();
  if (x <= 0) return;
  int other = x;
  int v = other;
  consume(100 / v);
}

void bad_double_pointer(void) {
  int x = getchar();
  int held = 0;
  int *place = &held;
  *place = x;
  int v = held;
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_double_pointer(void) {
  int x = getchar();
  if (x <= 0) return;
  int held = 0;
  int *place = &held;
  *place = x;
  int v = held;
  consume(100 / v);
}

void bad_struct_field(void) {
  int x = getchar();
  struct box box = {1, x}, copy = box;
  int v = copy.value;
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_struct_field(void) {
  int x = getchar();
  if (x <= 0) return;
  struct box box = {1, x}, copy = box;
  int v = copy.value;
  consume(100 / v);
}

void bad_union_field(void) {
  int x = getchar();
  union either either;
  either.first = x;
  int v = either.second;
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_union_field(void) {
  int x = getchar();
  if (x <= 0) return;
  union either either;
  either.first = x;
  int v = either.second;
  consume(100 / v);
}

void bad_array_element(void) {
  int x = getchar();
  int items[3] = {0};
  items[1] = x;
  int v = items[1];
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_array_element(void) {
  int x = getchar();
  if (x <= 0) return;
  int items[3] = {0};
  items[1] = x;
  int v = items[1];
  consume(100 / v);
}

void bad_global(void) {
  int x = getchar();
  publish(x);
  int v = shared;
  shared = 0;
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_global(void) {
  int x = getchar();
  if (x <= 0) return;
  publish(x);
  int v = shared;
  shared = 0;
  consume(100 / v);
}

void bad_argument(void) {
  int x = getchar();
  int v;
  deliver(&v, x);
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_argument(void) {
  int x = getchar();
  if (x <= 0) return;
  int v;
  deliver(&v, x);
  consume(100 / v);
}

void bad_return_value(void) {
  int x = getchar();
  int v = same(x);
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_return_value(void) {
  int x = getchar();
  if (x <= 0) return;
  int v = same(x);
  consume(100 / v);
}

void bad_function_pointer(void) {
  int x = getchar();
  int (*convert)(int) = same;
  int v = convert(x);
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_function_pointer(void) {
  int x = getchar();
  if (x <= 0) return;
  int (*convert)(int) = same;
  int v = convert(x);
  consume(100 / v);
}

void bad_loop_of_5(void) {
  int x = getchar();
  int v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_loop_of_5(void) {
  int x = getchar();
  if (x <= 0) return;
  int v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  consume(100 / v);
}

void bad_loop_of_100(void) {
  int x = getchar();
  int v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_loop_of_100(void) {
  int x = getchar();
  if (x <= 0) return;
  int v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  consume(100 / v);
}

void bad_unknown_loop(int n) {
  int x = getchar();
  int v = x;
  for (int i = 0; i < n; i++) {
    int carried = v;
    consume(i);
    v = carried;
  }
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_unknown_loop(int n) {
  int x = getchar();
  if (x <= 0) return;
  int v = x;
  for (int i = 0; i < n; i++) {
    int carried = v;
    consume(i);
    v = carried;
  }
  consume(100 / v);
}

void bad_switch(int n) {
  int x = getchar();
  int v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_switch(int n) {
  int x = getchar();
  if (x <= 0) return;
  int v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  consume(100 / v);
}

void bad_goto(int n) {
  int x = getchar();
  int v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  consume(100 / v); // expected-warning {{untrusted value}}
}

void good_goto(int n) {
  int x = getchar();
  if (x <= 0) return;
  int v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  consume(100 / v);
}
