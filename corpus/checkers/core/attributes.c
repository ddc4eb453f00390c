#include <stdlib.h>

struct handle;
void handle_close(struct handle *);
__attribute__((malloc, malloc(handle_close))) struct handle *handle_open(void);
__attribute__((malloc)) void *plain_allocate(size_t);
__attribute__((ownership_returns(pool))) void *pool_take(void);
__attribute__((ownership_takes(pool, 1))) void pool_give(void *);
__attribute__((ownership_holds(pool, 1))) void pool_hold(void *);
__attribute__((nonnull(2))) void label(const char *optional, const char *text);
__attribute__((returns_nonnull)) int *always(void);
__attribute__((noreturn)) void fail(void);

void paired(void) {
  struct handle *handle = handle_open();
  handle_close(handle);
  handle_close(handle); // expected-warning {{already released}}
}

void unpaired(void) {
  handle_open(); // expected-warning {{leak}}
}

int plain(void) { return plain_allocate(4) != NULL; } // expected-warning {{leak}}

void pooled(void) {
  pool_give(pool_take());
  pool_hold(pool_take());
  free(pool_take()); // expected-warning {{[unix.MismatchedDeallocator]}}
}

void labels(void) {
  label(NULL, "text");
  label("text", NULL); // expected-warning {{2nd argument of 'label'}}
}

int never_null(void) {
  int *none = NULL;
  return always() ? 0 : *none;
}

int never_returns(int *pointer) {
  if (!pointer) fail();
  return *pointer;
}

static void free_text(char **text) { free(*text); }

void cleaned_up(int early) {
  __attribute__((cleanup(free_text))) char *text = malloc(8);
  if (early || !text) return;
  *text = 0;
}

char *returned_after_cleanup(void) {
  __attribute__((cleanup(free_text))) char *text = malloc(8);
  return text; // expected-warning {{after it is freed}}
}
