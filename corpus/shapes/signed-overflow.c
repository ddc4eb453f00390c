// A factor that is too large takes each route to its use. Every defect has a correct twin.

void consume(int);
struct box { int tag; int value; };
union either { int first; int second; };
static int shared;

static void publish(int value) { shared = value; }
static void deliver(int *to, int value) { *to = value; }
static int same(int value) { return value; }

void bad_direct(void) {
  int x = 70000;
  consume(x * x); // expected-warning {{Signed integer overflow}}
}

void good_direct(void) {
  int x = 40000;
  consume(x * x);
}

void bad_alias(void) {
  int x = 70000;
  int other = x;
  int v = other;
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_alias(void) {
  int x = 40000;
  int other = x;
  int v = other;
  consume(v * v);
}

void bad_double_pointer(void) {
  int x = 70000;
  int held = 0;
  int *place = &held;
  *place = x;
  int v = held;
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_double_pointer(void) {
  int x = 40000;
  int held = 0;
  int *place = &held;
  *place = x;
  int v = held;
  consume(v * v);
}

void bad_struct_field(void) {
  int x = 70000;
  struct box box = {1, x}, copy = box;
  int v = copy.value;
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_struct_field(void) {
  int x = 40000;
  struct box box = {1, x}, copy = box;
  int v = copy.value;
  consume(v * v);
}

void bad_union_field(void) {
  int x = 70000;
  union either either;
  either.first = x;
  int v = either.second;
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_union_field(void) {
  int x = 40000;
  union either either;
  either.first = x;
  int v = either.second;
  consume(v * v);
}

void bad_array_element(void) {
  int x = 70000;
  int items[3] = {0};
  items[1] = x;
  int v = items[1];
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_array_element(void) {
  int x = 40000;
  int items[3] = {0};
  items[1] = x;
  int v = items[1];
  consume(v * v);
}

void bad_global(void) {
  int x = 70000;
  publish(x);
  int v = shared;
  shared = 0;
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_global(void) {
  int x = 40000;
  publish(x);
  int v = shared;
  shared = 0;
  consume(v * v);
}

void bad_argument(void) {
  int x = 70000;
  int v;
  deliver(&v, x);
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_argument(void) {
  int x = 40000;
  int v;
  deliver(&v, x);
  consume(v * v);
}

void bad_return_value(void) {
  int x = 70000;
  int v = same(x);
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_return_value(void) {
  int x = 40000;
  int v = same(x);
  consume(v * v);
}

void bad_function_pointer(void) {
  int x = 70000;
  int (*convert)(int) = same;
  int v = convert(x);
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_function_pointer(void) {
  int x = 40000;
  int (*convert)(int) = same;
  int v = convert(x);
  consume(v * v);
}

void bad_loop_of_5(void) {
  int x = 70000;
  int v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_loop_of_5(void) {
  int x = 40000;
  int v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  consume(v * v);
}

void bad_loop_of_100(void) {
  int x = 70000;
  int v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_loop_of_100(void) {
  int x = 40000;
  int v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  consume(v * v);
}

void bad_unknown_loop(int n) {
  int x = 70000;
  int v = x;
  for (int i = 0; i < n; i++) {
    int carried = v;
    consume(i);
    v = carried;
  }
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_unknown_loop(int n) {
  int x = 40000;
  int v = x;
  for (int i = 0; i < n; i++) {
    int carried = v;
    consume(i);
    v = carried;
  }
  consume(v * v);
}

void bad_switch(int n) {
  int x = 70000;
  int v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_switch(int n) {
  int x = 40000;
  int v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  consume(v * v);
}

void bad_goto(int n) {
  int x = 70000;
  int v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  consume(v * v); // expected-warning {{Signed integer overflow}}
}

void good_goto(int n) {
  int x = 40000;
  int v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  consume(v * v);
}
