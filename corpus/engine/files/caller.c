// RUN: library.c
#include <stdlib.h>

#include "library.h"

int used_after_free(struct item *item) {
  item_free(item);
  return item->key; // expected-warning {{after it is freed}}
}

void freed_twice(struct item *item) {
  item_free(item);
  item_free(item); // expected-warning {{already released}}
}

int field_used_after_free(struct item *item) {
  item_drop_name(item);
  return *item->name; // expected-warning {{after it is freed}}
}

int leaked(void) {
  struct item *item = item_new();
  return item_key_or_zero(item); // expected-warning {{leak}}
}

void kept(void) { item_register(item_new()); }

int still_counted(struct item *item) {
  item_release(item);
  return item->key;
}

int null_argument(void) {
  return item_key_or_zero(NULL) + item_key(NULL); // expected-warning {{'item_key', which dereferences it}}
}

int zero_argument(void) { return share(1, 0); } // expected-warning {{Division by zero in 'share'}}
int zero_result(void) { return 1 / nothing(); } // expected-warning {{Division by zero}}

int never_returns(int *value) {
  if (!value) die();
  return *value;
}

char *sized_elsewhere(void) {
  char *buffer = buffer_new(8);
  if (buffer) buffer[8] = 0; // expected-warning {{after the end of the heap area}}
  return buffer;
}

int not_written(void) {
  int value;
  ignore(&value);
  return value; // expected-warning {{Uninitialized value returned}}
}
