// What it takes for a callee's case, a table or a comparison to count against the caller.
#include <stdlib.h>
#include <string.h>

struct holder { char *data; };
int external(void);

// The variadic functions are known by their summaries.
static void drop(struct holder *holder, ...) {
  if (holder->data[strlen(holder->data) / 2]) free(holder);
}

void callee_may_know_better(struct holder *holder) {
  drop(holder);
  free(holder); // expected-possible {{already released}}
}

static void destroy(struct holder *holder) {
  if (holder) free(holder);
}

void null_test_decides_nothing(struct holder *holder) {
  destroy(holder);
  destroy(holder); // expected-warning {{already released}}
}

static struct holder *create(int unused, ...) {
  struct holder *holder = malloc(sizeof *holder);
  if (holder) holder->data = malloc(1);
  return holder;
}

void success_is_the_environment(void) { free(create(0)); } // expected-warning {{leak}}

static const char depths[8] = {0, 0, 0, 0, 1, 1, 1, 1};

int table_decides(unsigned key) {
  int *none = 0;
  if (depths[key % 4]) return *none; // expected-likely {{null pointer}}
  return 0;
}

int table_picks_the_value(unsigned key) {
  int one = 1, *cell = &one;
  if (depths[key % 4]) cell = 0;
  return *cell; // expected-possible {{null pointer}}
}

static int is_at(int *cell, int *other) { return cell == other; }

int null_is_only_implied(int *cell) {
  if (!is_at(cell, 0)) external();
  return *cell; // expected-possible {{null pointer}}
}

static void tell_tool(const void *object) {}

void marked_as_kept(void) { tell_tool(malloc(1)); }

char terminator_is_always_found(void) {
  char name[8] = "abc";
  return *strrchr(name, 0);
}
