// A buffer that is too small takes each route to its use. Every defect has a correct twin.
#include <string.h>

void consume(int);
struct box { int tag; char *value; };
union either { char *first; char *second; };
static char *shared;

static void publish(char *value) { shared = value; }
static void deliver(char **to, char *value) { *to = value; }
static char *same(char *value) { return value; }

void bad_direct(void) {
  char text[5];
  char *x = text;
  strcpy(x, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_direct(void) {
  char text[6];
  char *x = text;
  strcpy(x, "seven");
}

void bad_alias(void) {
  char text[5];
  char *x = text;
  char *other = x;
  char *v = other;
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_alias(void) {
  char text[6];
  char *x = text;
  char *other = x;
  char *v = other;
  strcpy(v, "seven");
}

void bad_double_pointer(void) {
  char text[5];
  char *x = text;
  char *held = 0;
  char **place = &held;
  *place = x;
  char *v = held;
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_double_pointer(void) {
  char text[6];
  char *x = text;
  char *held = 0;
  char **place = &held;
  *place = x;
  char *v = held;
  strcpy(v, "seven");
}

void bad_struct_field(void) {
  char text[5];
  char *x = text;
  struct box box = {1, x}, copy = box;
  char *v = copy.value;
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_struct_field(void) {
  char text[6];
  char *x = text;
  struct box box = {1, x}, copy = box;
  char *v = copy.value;
  strcpy(v, "seven");
}

void bad_union_field(void) {
  char text[5];
  char *x = text;
  union either either;
  either.first = x;
  char *v = either.second;
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_union_field(void) {
  char text[6];
  char *x = text;
  union either either;
  either.first = x;
  char *v = either.second;
  strcpy(v, "seven");
}

void bad_array_element(void) {
  char text[5];
  char *x = text;
  char *items[3] = {0};
  items[1] = x;
  char *v = items[1];
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_array_element(void) {
  char text[6];
  char *x = text;
  char *items[3] = {0};
  items[1] = x;
  char *v = items[1];
  strcpy(v, "seven");
}

void bad_global(void) {
  char text[5];
  char *x = text;
  publish(x);
  char *v = shared;
  shared = 0;
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_global(void) {
  char text[6];
  char *x = text;
  publish(x);
  char *v = shared;
  shared = 0;
  strcpy(v, "seven");
}

void bad_argument(void) {
  char text[5];
  char *x = text;
  char *v;
  deliver(&v, x);
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_argument(void) {
  char text[6];
  char *x = text;
  char *v;
  deliver(&v, x);
  strcpy(v, "seven");
}

void bad_return_value(void) {
  char text[5];
  char *x = text;
  char *v = same(x);
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_return_value(void) {
  char text[6];
  char *x = text;
  char *v = same(x);
  strcpy(v, "seven");
}

void bad_function_pointer(void) {
  char text[5];
  char *x = text;
  char *(*convert)(char *) = same;
  char *v = convert(x);
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_function_pointer(void) {
  char text[6];
  char *x = text;
  char *(*convert)(char *) = same;
  char *v = convert(x);
  strcpy(v, "seven");
}

void bad_loop_of_5(void) {
  char text[5];
  char *x = text;
  char *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_loop_of_5(void) {
  char text[6];
  char *x = text;
  char *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  strcpy(v, "seven");
}

void bad_loop_of_100(void) {
  char text[5];
  char *x = text;
  char *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_loop_of_100(void) {
  char text[6];
  char *x = text;
  char *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  strcpy(v, "seven");
}

void bad_unknown_loop(int n) {
  char text[5];
  char *x = text;
  char *v = x;
  for (int i = 0; i < n; i++) {
    char *carried = v;
    consume(i);
    v = carried;
  }
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_unknown_loop(int n) {
  char text[6];
  char *x = text;
  char *v = x;
  for (int i = 0; i < n; i++) {
    char *carried = v;
    consume(i);
    v = carried;
  }
  strcpy(v, "seven");
}

void bad_switch(int n) {
  char text[5];
  char *x = text;
  char *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_switch(int n) {
  char text[6];
  char *x = text;
  char *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  strcpy(v, "seven");
}

void bad_goto(int n) {
  char text[5];
  char *x = text;
  char *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  strcpy(v, "seven"); // expected-warning {{past the end of 'text'}}
}

void good_goto(int n) {
  char text[6];
  char *x = text;
  char *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  strcpy(v, "seven");
}
