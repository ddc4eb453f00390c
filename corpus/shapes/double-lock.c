// A mutex that is held takes each route to its use. Every defect has a correct twin.
#include <pthread.h>

void consume(int);
struct box { int tag; pthread_mutex_t *value; };
union either { pthread_mutex_t *first; pthread_mutex_t *second; };
static pthread_mutex_t *shared;

static void publish(pthread_mutex_t *value) { shared = value; }
static void deliver(pthread_mutex_t **to, pthread_mutex_t *value) { *to = value; }
static pthread_mutex_t *same(pthread_mutex_t *value) { return value; }

void bad_direct(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_lock(x); // expected-warning {{already holds it}}
}

void good_direct(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_unlock(x);
}

void bad_alias(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *other = x;
  pthread_mutex_t *v = other;
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_alias(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *other = x;
  pthread_mutex_t *v = other;
  pthread_mutex_unlock(v);
}

void bad_double_pointer(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *held = 0;
  pthread_mutex_t **place = &held;
  *place = x;
  pthread_mutex_t *v = held;
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_double_pointer(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *held = 0;
  pthread_mutex_t **place = &held;
  *place = x;
  pthread_mutex_t *v = held;
  pthread_mutex_unlock(v);
}

void bad_struct_field(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  struct box box = {1, x}, copy = box;
  pthread_mutex_t *v = copy.value;
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_struct_field(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  struct box box = {1, x}, copy = box;
  pthread_mutex_t *v = copy.value;
  pthread_mutex_unlock(v);
}

void bad_union_field(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  union either either;
  either.first = x;
  pthread_mutex_t *v = either.second;
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_union_field(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  union either either;
  either.first = x;
  pthread_mutex_t *v = either.second;
  pthread_mutex_unlock(v);
}

void bad_array_element(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *items[3] = {0};
  items[1] = x;
  pthread_mutex_t *v = items[1];
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_array_element(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *items[3] = {0};
  items[1] = x;
  pthread_mutex_t *v = items[1];
  pthread_mutex_unlock(v);
}

void bad_global(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  publish(x);
  pthread_mutex_t *v = shared;
  shared = 0;
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_global(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  publish(x);
  pthread_mutex_t *v = shared;
  shared = 0;
  pthread_mutex_unlock(v);
}

void bad_argument(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v;
  deliver(&v, x);
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_argument(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v;
  deliver(&v, x);
  pthread_mutex_unlock(v);
}

void bad_return_value(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v = same(x);
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_return_value(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v = same(x);
  pthread_mutex_unlock(v);
}

void bad_function_pointer(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *(*convert)(pthread_mutex_t *) = same;
  pthread_mutex_t *v = convert(x);
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_function_pointer(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *(*convert)(pthread_mutex_t *) = same;
  pthread_mutex_t *v = convert(x);
  pthread_mutex_unlock(v);
}

void bad_loop_of_5(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_loop_of_5(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v = 0;
  for (int i = 0; i < 5; i++)
    if (i == 4) v = x;
  pthread_mutex_unlock(v);
}

void bad_loop_of_100(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_loop_of_100(void) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v = 0;
  for (int i = 0; i < 100; i++)
    if (i == 99) v = x;
  pthread_mutex_unlock(v);
}

void bad_unknown_loop(int n) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v = x;
  for (int i = 0; i < n; i++) {
    pthread_mutex_t *carried = v;
    consume(i);
    v = carried;
  }
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_unknown_loop(int n) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v = x;
  for (int i = 0; i < n; i++) {
    pthread_mutex_t *carried = v;
    consume(i);
    v = carried;
  }
  pthread_mutex_unlock(v);
}

void bad_switch(int n) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_switch(int n) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v = 0;
  switch (n & 1) {
  case 0: consume(n); // fall through
  case 1: v = x;
  }
  pthread_mutex_unlock(v);
}

void bad_goto(int n) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  pthread_mutex_lock(v); // expected-warning {{already holds it}}
}

void good_goto(int n) {
  pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_t *x = &lock;
  pthread_mutex_lock(x);
  pthread_mutex_t *v = x;
  if (n > 0) goto done;
  consume(n);
done:;
  pthread_mutex_unlock(v);
}
