// The address of an uninitialized variable takes each route to its use. Every defect has a correct twin.

void consume(int);
struct box { int tag; int *value; };
union either { int *first; int *second; };
static int *shared;

static void publish(int *value) { shared = value; }
static void deliver(int **to, int *value) { *to = value; }
static int *same(int *value) { return value; }

void bad_direct(void) {
  int count;
  int *x = &count;
  consume(*x); // expected-warning {{is uninitialized}}
}

void good_direct(void) {
  int count = 3;
  int *x = &count;
  consume(*x);
}

void bad_alias(void) {
  int count;
  int *x = &count;
  int *other = x;
  int *v = other;
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_alias(void) {
  int count = 3;
  int *x = &count;
  int *other = x;
  int *v = other;
  consume(*v);
}

void bad_double_pointer(void) {
  int count;
  int *x = &count;
  int *held = 0;
  int **place = &held;
  *place = x;
  int *v = held;
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_double_pointer(void) {
  int count = 3;
  int *x = &count;
  int *held = 0;
  int **place = &held;
  *place = x;
  int *v = held;
  consume(*v);
}

void bad_struct_field(void) {
  int count;
  int *x = &count;
  struct box box = {1, x}, copy = box;
  int *v = copy.value;
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_struct_field(void) {
  int count = 3;
  int *x = &count;
  struct box box = {1, x}, copy = box;
  int *v = copy.value;
  consume(*v);
}

void bad_union_field(void) {
  int count;
  int *x = &count;
  union either either;
  either.first = x;
  int *v = either.second;
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_union_field(void) {
  int count = 3;
  int *x = &count;
  union either either;
  either.first = x;
  int *v = either.second;
  consume(*v);
}

void bad_array_element(void) {
  int count;
  int *x = &count;
  int *items[3] = {0};
  items[1] = x;
  int *v = items[1];
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_array_element(void) {
  int count = 3;
  int *x = &count;
  int *items[3] = {0};
  items[1] = x;
  int *v = items[1];
  consume(*v);
}

void bad_global(void) {
  int count;
  int *x = &count;
  publish(x);
  int *v = shared;
  shared = 0;
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_global(void) {
  int count = 3;
  int *x = &count;
  publish(x);
  int *v = shared;
  shared = 0;
  consume(*v);
}

void bad_argument(void) {
  int count;
  int *x = &count;
  int *v;
  deliver(&v, x);
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_argument(void) {
  int count = 3;
  int *x = &count;
  int *v;
  deliver(&v, x);
  consume(*v);
}

void bad_return_value(void) {
  int count;
  int *x = &count;
  int *v = same(x);
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_return_value(void) {
  int count = 3;
  int *x = &count;
  int *v = same(x);
  consume(*v);
}

void bad_function_pointer(void) {
  int count;
  int *x = &count;
  int *(*convert)(int *) = same;
  int *v = convert(x);
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_function_pointer(void) {
  int count = 3;
  int *x = &count;
  int *(*convert)(int *) = same;
  int *v = convert(x);
  consume(*v);
}

void bad_loop_of_5(void) {
  int count;
  int *x = &count;
  int *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_loop_of_5(void) {
  int count = 3;
  int *x = &count;
  int *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  consume(*v);
}

void bad_loop_of_100(void) {
  int count;
  int *x = &count;
  int *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_loop_of_100(void) {
  int count = 3;
  int *x = &count;
  int *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  consume(*v);
}

void bad_unknown_loop(int n) {
  int count;
  int *x = &count;
  int *v = x;
  for (int i = 0; i < n; i++) {
    int *carried = v;
    consume(i);
    v = carried;
  }
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_unknown_loop(int n) {
  int count = 3;
  int *x = &count;
  int *v = x;
  for (int i = 0; i < n; i++) {
    int *carried = v;
    consume(i);
    v = carried;
  }
  consume(*v);
}

void bad_switch(int n) {
  int count;
  int *x = &count;
  int *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_switch(int n) {
  int count = 3;
  int *x = &count;
  int *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  consume(*v);
}

void bad_goto(int n) {
  int count;
  int *x = &count;
  int *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  consume(*v); // expected-warning {{is uninitialized}}
}

void good_goto(int n) {
  int count = 3;
  int *x = &count;
  int *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  consume(*v);
}
