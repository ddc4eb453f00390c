#include <assert.h>
#include <stdlib.h>
#include <string.h>

struct node { struct node *next; int kind, key; int *extra; };
void note(const char *);
struct node *lookup(int key);
int ready(void);

int tested_then_used(struct node *node) {
  if (!node) note("missing");
  return node->key; // expected-warning {{field 'key' results in a dereference of a null pointer}}
}

int wrong_operator(struct node *node) {
  return !node && node->key; // expected-warning {{null pointer}}
}

int after_a_search(struct node *list, int key) {
  while (list && list->key != key) list = list->next;
  return list->key; // expected-warning {{null pointer}}
}

int after_a_guarded_search(struct node *list, int key) {
  while (list && list->key != key) list = list->next;
  return list ? list->key : -1;
}

void unlink_first(struct node **head, int key) {
  struct node *previous = NULL, *node = *head;
  while (node && node->key != key) previous = node, node = node->next;
  if (node) previous->next = node->next; // expected-possible {{null pointer}}
}

void append(struct node **head, int count) {
  struct node *tail = NULL;
  *head = NULL;
  for (int i = 0; i < count; i++) {
    struct node *node = lookup(i);
    if (*head) tail->next = node; else *head = node;
    tail = node;
    tail->key = i;
  }
}

int failed_lookup(int key, struct node *settings) {
  struct node *node = lookup(key);
  if (node == NULL) note("missing");
  return settings->kind ? node->key : 0; // expected-warning {{null pointer}}
}

void cleanup_path(void) {
  struct node *node = malloc(sizeof *node);
  if (!node) goto fail;
  node->extra = malloc(4);
fail:
  free(node->extra); // expected-warning {{null pointer}}
  free(node);
}

int flag_goes_with_pointer(struct node *node, int wanted) {
  int *extra = NULL;
  if (wanted > 3) extra = &node->key;
  note("between");
  return wanted > 5 ? *extra : 0;
}

int flag_is_weaker(struct node *node, int wanted) {
  int *extra = NULL;
  if (wanted > 5) extra = &node->key;
  return wanted > 3 ? *extra : 0; // expected-warning {{null pointer}}
}

int bits_go_with_pointer(unsigned flags) {
  int cell = 0, *pointer = NULL;
  if (flags & 6) pointer = &cell;
  return flags & 2 ? *pointer : 0;
}

int asserted(struct node *node) {
  if (!node) note("missing");
  assert(node);
  return node->key;
}

static void clear(struct node *node) { node->extra = NULL; }
int cleared_by_callee(struct node *node) {
  clear(node);
  return *node->extra; // expected-warning {{loaded from field 'extra'}}
}

int zero_filled(void) {
  struct node node;
  memset(&node, 0, sizeof node);
  return node.next->key; // expected-warning {{null pointer}}
}

size_t to_the_library(const char *text) {
  return text ? 0 : strlen(text); // expected-warning {{1st argument of 'strlen'}}
}

void missing_callback(int quiet) {
  void (*report)(const char *) = NULL;
  if (!quiet) report = note;
  report("done"); // expected-warning {{Called function pointer is null}}
}

int after_long_loops(void) {
  int total = 0, *result = NULL;
  for (int row = 0; row < 300; row++)
    for (int column = 0; column < 300; column++) total += ready();
  return *result + total; // expected-warning {{null pointer}}
}

int set_in_a_late_round(void) {
  int cell = 0, *pointer = NULL;
  for (int i = 0; i < 1000; i++)
    if (i == 900) pointer = &cell;
  return *pointer;
}

static const struct { const char *name; int id; } names[] = {{"one", 1}, {"two", 2}, {NULL, 0}};
size_t runs_into_the_sentinel(void) {
  size_t total = 0;
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    total += strlen(names[i].name); // expected-warning {{1st argument of 'strlen'}}
  return total;
}

size_t stops_at_the_sentinel(void) {
  size_t total = 0;
  for (size_t i = 0; names[i].name; i++) total += strlen(names[i].name);
  return total;
}
