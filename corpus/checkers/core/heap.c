#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node { struct node *next; char *name; int references; };
struct vector { int *items; size_t count, capacity; };
void consume(int);
void keep(void *);
int ready(void);

void frees_then_advances(struct node *list) {
  for (; list; list = list->next) free(list); // expected-warning {{after it is freed}}
}

void advances_then_frees(struct node *list) {
  for (struct node *next; list; list = next) next = list->next, free(list);
}

void owner_first(struct node *node) {
  free(node);
  free(node->name); // expected-warning {{after it is freed}}
}

int loses_the_inner_block(void) {
  struct node *node = malloc(sizeof *node);
  if (!node) return 0;
  node->name = strdup("name");
  int has_name = node->name != NULL;
  free(node);
  return has_name; // expected-warning {{leak}}
}

struct node *second_allocation_fails(void) {
  struct node *node = malloc(sizeof *node);
  if (!node) return NULL;
  node->name = malloc(8);
  if (!node->name) return NULL; // expected-warning {{leak of memory pointed to by 'node'}}
  return node;
}

void each_round(int count) {
  char *line = NULL;
  for (int i = 0; i < count; i++)
    line = malloc(8); // expected-warning {{leak}}
  free(line);
}

void skips_the_release(int count) {
  for (int i = 0; i < count; i++) {
    char *line = malloc(8); // expected-warning {{leak}}
    if (ready()) continue;
    free(line);
  }
}

void released_in_each_round(char *line, int count) {
  for (int i = 0; i < count; i++) free(line); // expected-warning {{already released}}
}

void rows(int count) {
  char **rows = malloc(count * sizeof *rows);
  if (!rows) return;
  for (int i = 0; i < count; i++) rows[i] = malloc(8);
  for (int i = 0; i < count; i++) free(rows[i]);
  free(rows);
}

void forgets_the_rows(void) {
  char **rows = malloc(3 * sizeof *rows);
  if (!rows) return;
  for (int i = 0; i < 3; i++) rows[i] = malloc(8);
  free(rows); // expected-warning {{leak}}
}

int grows_in_place(void) {
  char *text = malloc(8);
  if (!text) return -1;
  text = realloc(text, 64);
  if (!text) return -1; // expected-warning {{leak}}
  free(text);
  return 0;
}

static void push(struct vector *vector, int item) {
  if (vector->count == vector->capacity) {
    vector->capacity = vector->capacity * 2 + 1;
    vector->items = realloc(vector->items, vector->capacity * sizeof item);
    if (!vector->items) abort();
  }
  vector->items[vector->count++] = item;
}

int stale_element(struct vector *vector) {
  int *first = &vector->items[0];
  push(vector, 1);
  return *first; // expected-possible {{after it is freed}}
}

static void destroy(struct node *node) {
  free(node->name);
  free(node);
}

void destroyed_twice(struct node *node) {
  destroy(node);
  destroy(node); // expected-warning {{already released}}
}

void shallow_copy(struct node *node) {
  struct node copy = *node;
  free(node->name);
  free(copy.name); // expected-warning {{already released}}
}

static int send_or_drop(char *message) {
  if (ready()) return 0;
  free(message);
  return -1;
}

void callee_frees_on_failure(char *message) {
  if (send_or_drop(message) < 0) puts(message); // expected-warning {{after it is freed}}
}

static void release(struct node *node) {
  if (--node->references == 0) free(node);
}

int counted(struct node *node) {
  node->references++;
  release(node);
  return node->references;
}

int last_reference(void) {
  struct node *node = calloc(1, sizeof *node);
  if (!node) return 0;
  node->references = 1;
  release(node);
  return node->references; // expected-warning {{after it is freed}}
}

void stored_in_the_caller(struct node *list) {
  struct node *node = malloc(sizeof *node);
  list->next = node;
  if (ready()) consume(0);
  if (node) node->next = NULL;
}

void small_or_large(size_t size) {
  char small[64], *buffer = size <= sizeof small ? small : malloc(size);
  if (!buffer) return;
  memset(buffer, 0, size);
  if (buffer != small) free(buffer);
}

void file_or_standard_input(const char *path) {
  FILE *file = path ? fopen(path, "r") : stdin;
  if (!file) return;
  consume(fgetc(file));
  if (file != stdin) fclose(file);
}

void advanced(const char *text) {
  char *copy = strdup(text);
  if (!copy) return;
  if (*copy == ' ') copy++;
  free(copy); // expected-warning {{offset by 1}}
}

void searched(const char *text) {
  char *copy = strdup(text);
  if (!copy) return;
  char *colon = strchr(copy, ':');
  free(copy);
  if (colon) puts(colon); // expected-warning {{after it is freed}}
}

char *returns_a_part(const char *text) {
  char *copy = strdup(text);
  return copy ? strchr(copy, ':') : NULL; // expected-warning {{leak}}
}

void reads_lines(FILE *file) {
  char *line = NULL;
  size_t size = 0;
  while (getline(&line, &size, file) > 0) puts(line);
} // expected-warning {{leak}}

void tagged(void) { keep((void *)((unsigned long)malloc(8) | 1)); }

void aborts(void) {
  char *scratch = malloc(8);
  if (ready()) exit(1);
  free(scratch);
}
