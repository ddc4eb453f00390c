// The only pointer to a stream takes each route to its use. Every defect has a correct twin.
#include <stdio.h>

void consume(int);
struct box { int tag; FILE *value; };
union either { FILE *first; FILE *second; };
static FILE *shared;

static void publish(FILE *value) { shared = value; }
static void deliver(FILE **to, FILE *value) { *to = value; }
static FILE *same(FILE *value) { return value; }

void bad_direct(void) {
  FILE *x = tmpfile();
  if (!x) return;
  fputc(0, x);
} // expected-warning {{never closed}}

void good_direct(void) {
  FILE *x = tmpfile();
  if (!x) return;
  fclose(x);
}

void bad_alias(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *other = x;
  FILE *v = other;
  fputc(0, v);
} // expected-warning {{never closed}}

void good_alias(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *other = x;
  FILE *v = other;
  fclose(v);
}

void bad_double_pointer(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *held = 0;
  FILE **place = &held;
  *place = x;
  FILE *v = held;
  fputc(0, v);
} // expected-warning {{never closed}}

void good_double_pointer(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *held = 0;
  FILE **place = &held;
  *place = x;
  FILE *v = held;
  fclose(v);
}

void bad_struct_field(void) {
  FILE *x = tmpfile();
  if (!x) return;
  struct box box = {1, x}, copy = box;
  FILE *v = copy.value;
  fputc(0, v);
} // expected-warning {{never closed}}

void good_struct_field(void) {
  FILE *x = tmpfile();
  if (!x) return;
  struct box box = {1, x}, copy = box;
  FILE *v = copy.value;
  fclose(v);
}

void bad_union_field(void) {
  FILE *x = tmpfile();
  if (!x) return;
  union either either;
  either.first = x;
  FILE *v = either.second;
  fputc(0, v);
} // expected-warning {{never closed}}

void good_union_field(void) {
  FILE *x = tmpfile();
  if (!x) return;
  union either either;
  either.first = x;
  FILE *v = either.second;
  fclose(v);
}

void bad_array_element(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *items[3] = {0};
  items[1] = x;
  FILE *v = items[1];
  fputc(0, v);
} // expected-warning {{never closed}}

void good_array_element(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *items[3] = {0};
  items[1] = x;
  FILE *v = items[1];
  fclose(v);
}

void bad_global(void) {
  FILE *x = tmpfile();
  if (!x) return;
  publish(x);
  FILE *v = shared;
  shared = 0;
  fputc(0, v);
} // expected-warning {{never closed}}

void good_global(void) {
  FILE *x = tmpfile();
  if (!x) return;
  publish(x);
  FILE *v = shared;
  shared = 0;
  fclose(v);
}

void bad_argument(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v;
  deliver(&v, x);
  fputc(0, v);
} // expected-warning {{never closed}}

void good_argument(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v;
  deliver(&v, x);
  fclose(v);
}

void bad_return_value(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v = same(x);
  fputc(0, v);
} // expected-warning {{never closed}}

void good_return_value(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v = same(x);
  fclose(v);
}

void bad_function_pointer(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *(*convert)(FILE *) = same;
  FILE *v = convert(x);
  fputc(0, v);
} // expected-warning {{never closed}}

void good_function_pointer(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *(*convert)(FILE *) = same;
  FILE *v = convert(x);
  fclose(v);
}

void bad_loop_of_5(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  fputc(0, v);
} // expected-warning {{never closed}}

void good_loop_of_5(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  fclose(v);
}

void bad_loop_of_100(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  fputc(0, v);
} // expected-warning {{never closed}}

void good_loop_of_100(void) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  fclose(v);
}

void bad_unknown_loop(int n) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v = x;
  for (int i = 0; i < n; i++) {
    FILE *carried = v;
    consume(i);
    v = carried;
  }
  fputc(0, v);
} // expected-warning {{never closed}}

void good_unknown_loop(int n) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v = x;
  for (int i = 0; i < n; i++) {
    FILE *carried = v;
    consume(i);
    v = carried;
  }
  fclose(v);
}

void bad_switch(int n) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  fputc(0, v);
} // expected-warning {{never closed}}

void good_switch(int n) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  fclose(v);
}

void bad_goto(int n) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  fputc(0, v);
} // expected-warning {{never closed}}

void good_goto(int n) {
  FILE *x = tmpfile();
  if (!x) return;
  FILE *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  fclose(v);
}
