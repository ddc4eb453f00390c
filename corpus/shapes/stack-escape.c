// The address of a local takes each route to its use. Every defect has a correct twin.

void consume(int);
int *kept;
struct box { int tag; int *value; };
union either { int *first; int *second; };
static int *shared;

static void publish(int *value) { shared = value; }
static void deliver(int **to, int *value) { *to = value; }
static int *same(int *value) { return value; }

void bad_direct(void) {
  int cell = 0;
  int *x = &cell;
  kept = x;
} // expected-warning {{stack memory}}

void good_direct(void) {
  static int cell;
  int *x = &cell;
  kept = x;
}

void bad_alias(void) {
  int cell = 0;
  int *x = &cell;
  int *other = x;
  int *v = other;
  kept = v;
} // expected-warning {{stack memory}}

void good_alias(void) {
  static int cell;
  int *x = &cell;
  int *other = x;
  int *v = other;
  kept = v;
}

void bad_double_pointer(void) {
  int cell = 0;
  int *x = &cell;
  int *held = 0;
  int **place = &held;
  *place = x;
  int *v = held;
  kept = v;
} // expected-warning {{stack memory}}

void good_double_pointer(void) {
  static int cell;
  int *x = &cell;
  int *held = 0;
  int **place = &held;
  *place = x;
  int *v = held;
  kept = v;
}

void bad_struct_field(void) {
  int cell = 0;
  int *x = &cell;
  struct box box = {1, x}, copy = box;
  int *v = copy.value;
  kept = v;
} // expected-warning {{stack memory}}

void good_struct_field(void) {
  static int cell;
  int *x = &cell;
  struct box box = {1, x}, copy = box;
  int *v = copy.value;
  kept = v;
}

void bad_union_field(void) {
  int cell = 0;
  int *x = &cell;
  union either either;
  either.first = x;
  int *v = either.second;
  kept = v;
} // expected-warning {{stack memory}}

void good_union_field(void) {
  static int cell;
  int *x = &cell;
  union either either;
  either.first = x;
  int *v = either.second;
  kept = v;
}

void bad_array_element(void) {
  int cell = 0;
  int *x = &cell;
  int *items[3] = {0};
  items[1] = x;
  int *v = items[1];
  kept = v;
} // expected-warning {{stack memory}}

void good_array_element(void) {
  static int cell;
  int *x = &cell;
  int *items[3] = {0};
  items[1] = x;
  int *v = items[1];
  kept = v;
}

void bad_global(void) {
  int cell = 0;
  int *x = &cell;
  publish(x);
  int *v = shared;
  shared = 0;
  kept = v;
} // expected-warning {{stack memory}}

void good_global(void) {
  static int cell;
  int *x = &cell;
  publish(x);
  int *v = shared;
  shared = 0;
  kept = v;
}

void bad_argument(void) {
  int cell = 0;
  int *x = &cell;
  int *v;
  deliver(&v, x);
  kept = v;
} // expected-warning {{stack memory}}

void good_argument(void) {
  static int cell;
  int *x = &cell;
  int *v;
  deliver(&v, x);
  kept = v;
}

void bad_return_value(void) {
  int cell = 0;
  int *x = &cell;
  int *v = same(x);
  kept = v;
} // expected-warning {{stack memory}}

void good_return_value(void) {
  static int cell;
  int *x = &cell;
  int *v = same(x);
  kept = v;
}

void bad_function_pointer(void) {
  int cell = 0;
  int *x = &cell;
  int *(*convert)(int *) = same;
  int *v = convert(x);
  kept = v;
} // expected-warning {{stack memory}}

void good_function_pointer(void) {
  static int cell;
  int *x = &cell;
  int *(*convert)(int *) = same;
  int *v = convert(x);
  kept = v;
}

void bad_loop_of_5(void) {
  int cell = 0;
  int *x = &cell;
  int *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  kept = v;
} // expected-warning {{stack memory}}

void good_loop_of_5(void) {
  static int cell;
  int *x = &cell;
  int *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  kept = v;
}

void bad_loop_of_100(void) {
  int cell = 0;
  int *x = &cell;
  int *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  kept = v;
} // expected-warning {{stack memory}}

void good_loop_of_100(void) {
  static int cell;
  int *x = &cell;
  int *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  kept = v;
}

void bad_unknown_loop(int n) {
  int cell = 0;
  int *x = &cell;
  int *v = x;
  for (int i = 0; i < n; i++) {
    int *carried = v;
    consume(i);
    v = carried;
  }
  kept = v;
} // expected-warning {{stack memory}}

void good_unknown_loop(int n) {
  static int cell;
  int *x = &cell;
  int *v = x;
  for (int i = 0; i < n; i++) {
    int *carried = v;
    consume(i);
    v = carried;
  }
  kept = v;
}

void bad_switch(int n) {
  int cell = 0;
  int *x = &cell;
  int *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  kept = v;
} // expected-warning {{stack memory}}

void good_switch(int n) {
  static int cell;
  int *x = &cell;
  int *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  kept = v;
}

void bad_goto(int n) {
  int cell = 0;
  int *x = &cell;
  int *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  kept = v;
} // expected-warning {{stack memory}}

void good_goto(int n) {
  static int cell;
  int *x = &cell;
  int *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  kept = v;
}
