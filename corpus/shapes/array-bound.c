// An index past the end takes each route to its use. Every defect has a correct twin.

void consume(int);
static int table[8];
struct box { int tag; int value; };
union either { int first; int second; };
static int shared;

static void publish(int value) { shared = value; }
static void deliver(int *to, int value) { *to = value; }
static int same(int value) { return value; }

void bad_direct(void) {
  int x = 8;
  table[x] = 1; // expected-warning {{after the end of 'table'}}
}

void good_direct(void) {
  int x = 7;
  table[x] = 1;
}

void bad_alias(void) {
  int x = 8;
  int other = x;
  int v = other;
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_alias(void) {
  int x = 7;
  int other = x;
  int v = other;
  table[v] = 1;
}

void bad_double_pointer(void) {
  int x = 8;
  int held = 0;
  int *place = &held;
  *place = x;
  int v = held;
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_double_pointer(void) {
  int x = 7;
  int held = 0;
  int *place = &held;
  *place = x;
  int v = held;
  table[v] = 1;
}

void bad_struct_field(void) {
  int x = 8;
  struct box box = {1, x}, copy = box;
  int v = copy.value;
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_struct_field(void) {
  int x = 7;
  struct box box = {1, x}, copy = box;
  int v = copy.value;
  table[v] = 1;
}

void bad_union_field(void) {
  int x = 8;
  union either either;
  either.first = x;
  int v = either.second;
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_union_field(void) {
  int x = 7;
  union either either;
  either.first = x;
  int v = either.second;
  table[v] = 1;
}

void bad_array_element(void) {
  int x = 8;
  int items[3] = {0};
  items[1] = x;
  int v = items[1];
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_array_element(void) {
  int x = 7;
  int items[3] = {0};
  items[1] = x;
  int v = items[1];
  table[v] = 1;
}

void bad_global(void) {
  int x = 8;
  publish(x);
  int v = shared;
  shared = 0;
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_global(void) {
  int x = 7;
  publish(x);
  int v = shared;
  shared = 0;
  table[v] = 1;
}

void bad_argument(void) {
  int x = 8;
  int v;
  deliver(&v, x);
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_argument(void) {
  int x = 7;
  int v;
  deliver(&v, x);
  table[v] = 1;
}

void bad_return_value(void) {
  int x = 8;
  int v = same(x);
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_return_value(void) {
  int x = 7;
  int v = same(x);
  table[v] = 1;
}

void bad_function_pointer(void) {
  int x = 8;
  int (*convert)(int) = same;
  int v = convert(x);
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_function_pointer(void) {
  int x = 7;
  int (*convert)(int) = same;
  int v = convert(x);
  table[v] = 1;
}

void bad_loop_of_5(void) {
  int x = 8;
  int v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_loop_of_5(void) {
  int x = 7;
  int v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  table[v] = 1;
}

void bad_loop_of_100(void) {
  int x = 8;
  int v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_loop_of_100(void) {
  int x = 7;
  int v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  table[v] = 1;
}

void bad_unknown_loop(int n) {
  int x = 8;
  int v = x;
  for (int i = 0; i < n; i++) {
    int carried = v;
    consume(i);
    v = carried;
  }
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_unknown_loop(int n) {
  int x = 7;
  int v = x;
  for (int i = 0; i < n; i++) {
    int carried = v;
    consume(i);
    v = carried;
  }
  table[v] = 1;
}

void bad_switch(int n) {
  int x = 8;
  int v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_switch(int n) {
  int x = 7;
  int v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  table[v] = 1;
}

void bad_goto(int n) {
  int x = 8;
  int v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  table[v] = 1; // expected-warning {{after the end of 'table'}}
}

void good_goto(int n) {
  int x = 7;
  int v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  table[v] = 1;
}
