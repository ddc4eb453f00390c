// A descriptor that is closed twice takes each route to its use. Every defect has a correct twin.
#include <fcntl.h>
#include <unistd.h>

void consume(int);
struct box { int tag; int value; };
union either { int first; int second; };
static int shared;

static void publish(int value) { shared = value; }
static void deliver(int *to, int value) { *to = value; }
static int same(int value) { return value; }

void bad_direct(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  close(x);
  close(x); // expected-warning {{closed again}}
}

void good_direct(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  close(x);
}

void bad_alias(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int other = x;
  int v = other;
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_alias(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int other = x;
  int v = other;
  close(v);
}

void bad_double_pointer(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int held = 0;
  int *place = &held;
  *place = x;
  int v = held;
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_double_pointer(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int held = 0;
  int *place = &held;
  *place = x;
  int v = held;
  close(v);
}

void bad_struct_field(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  struct box box = {1, x}, copy = box;
  int v = copy.value;
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_struct_field(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  struct box box = {1, x}, copy = box;
  int v = copy.value;
  close(v);
}

void bad_union_field(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  union either either;
  either.first = x;
  int v = either.second;
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_union_field(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  union either either;
  either.first = x;
  int v = either.second;
  close(v);
}

void bad_array_element(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int items[3] = {0};
  items[1] = x;
  int v = items[1];
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_array_element(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int items[3] = {0};
  items[1] = x;
  int v = items[1];
  close(v);
}

void bad_global(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  publish(x);
  int v = shared;
  shared = 0;
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_global(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  publish(x);
  int v = shared;
  shared = 0;
  close(v);
}

void bad_argument(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v;
  deliver(&v, x);
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_argument(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v;
  deliver(&v, x);
  close(v);
}

void bad_return_value(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v = same(x);
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_return_value(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v = same(x);
  close(v);
}

void bad_function_pointer(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int (*convert)(int) = same;
  int v = convert(x);
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_function_pointer(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int (*convert)(int) = same;
  int v = convert(x);
  close(v);
}

void bad_loop_of_5(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_loop_of_5(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  close(v);
}

void bad_loop_of_100(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_loop_of_100(void) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  close(v);
}

void bad_unknown_loop(int n) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v = x;
  for (int i = 0; i < n; i++) {
    int carried = v;
    consume(i);
    v = carried;
  }
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_unknown_loop(int n) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v = x;
  for (int i = 0; i < n; i++) {
    int carried = v;
    consume(i);
    v = carried;
  }
  close(v);
}

void bad_switch(int n) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_switch(int n) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  close(v);
}

void bad_goto(int n) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  close(v);
  close(x); // expected-warning {{closed again}}
}

void good_goto(int n) {
  int x = open("data", O_RDONLY);
  if (x < 0) return;
  int v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  close(v);
}
