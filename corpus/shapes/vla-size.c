// A negative length takes each route to its use. Every defect has a correct twin.

void consume(int);
struct box { int tag; int value; };
union either { int first; int second; };
static int shared;

static void publish(int value) { shared = value; }
static void deliver(int *to, int value) { *to = value; }
static int same(int value) { return value; }

void bad_direct(void) {
  int x = -1;
  char line[x]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_direct(void) {
  int x = 1;
  char line[x];
  consume(sizeof line);
}

void bad_alias(void) {
  int x = -1;
  int other = x;
  int v = other;
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_alias(void) {
  int x = 1;
  int other = x;
  int v = other;
  char line[v];
  consume(sizeof line);
}

void bad_double_pointer(void) {
  int x = -1;
  int held = 0;
  int *place = &held;
  *place = x;
  int v = held;
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_double_pointer(void) {
  int x = 1;
  int held = 0;
  int *place = &held;
  *place = x;
  int v = held;
  char line[v];
  consume(sizeof line);
}

void bad_struct_field(void) {
  int x = -1;
  struct box box = {1, x}, copy = box;
  int v = copy.value;
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_struct_field(void) {
  int x = 1;
  struct box box = {1, x}, copy = box;
  int v = copy.value;
  char line[v];
  consume(sizeof line);
}

void bad_union_field(void) {
  int x = -1;
  union either either;
  either.first = x;
  int v = either.second;
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_union_field(void) {
  int x = 1;
  union either either;
  either.first = x;
  int v = either.second;
  char line[v];
  consume(sizeof line);
}

void bad_array_element(void) {
  int x = -1;
  int items[3] = {0};
  items[1] = x;
  int v = items[1];
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_array_element(void) {
  int x = 1;
  int items[3] = {0};
  items[1] = x;
  int v = items[1];
  char line[v];
  consume(sizeof line);
}

void bad_global(void) {
  int x = -1;
  publish(x);
  int v = shared;
  shared = 0;
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_global(void) {
  int x = 1;
  publish(x);
  int v = shared;
  shared = 0;
  char line[v];
  consume(sizeof line);
}

void bad_argument(void) {
  int x = -1;
  int v;
  deliver(&v, x);
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_argument(void) {
  int x = 1;
  int v;
  deliver(&v, x);
  char line[v];
  consume(sizeof line);
}

void bad_return_value(void) {
  int x = -1;
  int v = same(x);
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_return_value(void) {
  int x = 1;
  int v = same(x);
  char line[v];
  consume(sizeof line);
}

void bad_function_pointer(void) {
  int x = -1;
  int (*convert)(int) = same;
  int v = convert(x);
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_function_pointer(void) {
  int x = 1;
  int (*convert)(int) = same;
  int v = convert(x);
  char line[v];
  consume(sizeof line);
}

void bad_loop_of_5(void) {
  int x = -1;
  int v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_loop_of_5(void) {
  int x = 1;
  int v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  char line[v];
  consume(sizeof line);
}

void bad_loop_of_100(void) {
  int x = -1;
  int v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_loop_of_100(void) {
  int x = 1;
  int v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  char line[v];
  consume(sizeof line);
}

void bad_unknown_loop(int n) {
  int x = -1;
  int v = x;
  for (int i = 0; i < n; i++) {
    int carried = v;
    consume(i);
    v = carried;
  }
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_unknown_loop(int n) {
  int x = 1;
  int v = x;
  for (int i = 0; i < n; i++) {
    int carried = v;
    consume(i);
    v = carried;
  }
  char line[v];
  consume(sizeof line);
}

void bad_switch(int n) {
  int x = -1;
  int v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_switch(int n) {
  int x = 1;
  int v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  char line[v];
  consume(sizeof line);
}

void bad_goto(int n) {
  int x = -1;
  int v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  char line[v]; // expected-warning {{negative size}}
  consume(sizeof line);
}

void good_goto(int n) {
  int x = 1;
  int v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  char line[v];
  consume(sizeof line);
}
