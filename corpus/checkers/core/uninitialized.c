#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct point { int x, y; };
struct flags { unsigned low : 3, high : 5; };
void consume(int);
void fill(int *);
void look(const int *);
int ready(void);

int one_arm(int wide) {
  int size;
  if (wide) size = 8;
  return size; // expected-warning {{Uninitialized value returned}}
}

int same_condition(int wide) {
  int size;
  if (wide) size = 8;
  consume(0);
  return wide ? size : 0;
}

int accumulator(const int *items) {
  int sum;
  for (int i = 0; i < 4; i++) sum += items[i]; // expected-warning {{left operand of '+'}}
  return sum;
}

int missing_case(int kind) {
  int width;
  switch (kind) {
  case 0: width = 1; break;
  case 1: width = 2; break;
  }
  return width; // expected-possible {{Uninitialized value returned}}
}

enum side { LEFT, RIGHT };
int every_enumerator(enum side side) {
  int sign;
  switch (side) {
  case LEFT: sign = -1; break;
  case RIGHT: sign = 1; break;
  }
  return sign;
}

int copied_field(void) {
  struct point point, copy;
  point.x = 1;
  copy = point;
  return copy.x + copy.y; // expected-warning {{right operand of '+' is uninitialized (field 'y')}}
}

int bit_field(void) {
  struct flags flags;
  flags.low = 1;
  consume(flags.low);
  return flags.high; // expected-warning {{Uninitialized value returned}}
}

int last_element(void) {
  int items[8];
  for (int i = 0; i < 7; i++) items[i] = i;
  return items[7]; // expected-warning {{Uninitialized value returned}}
}

int all_of_many(void) {
  int items[400];
  for (int i = 0; i < 400; i++) items[i] = i;
  return items[399];
}

int half_cleared(void) {
  int items[8];
  memset(items, 0, 8);
  return items[5]; // expected-warning {{Uninitialized value returned}}
}

int filled_elsewhere(void) {
  int value;
  fill(&value);
  return value;
}

int only_looked_at(void) {
  int value;
  look(&value);
  return value; // expected-warning {{Uninitialized value returned}}
}

static int parse(const char *text, int *out) {
  if (*text < '0' || *text > '9') return -1;
  *out = *text - '0';
  return 0;
}

void status_ignored(const char *text) {
  int digit;
  parse(text, &digit);
  consume(digit); // expected-possible {{1st function call argument is uninitialized}}
}

void status_tested(const char *text) {
  int digit;
  if (parse(text, &digit) == 0) consume(digit);
}

void on_the_heap(void) {
  struct point *point = malloc(sizeof *point);
  if (!point) return;
  point->x = 0;
  if (point->y) consume(1); // expected-warning {{Branch condition is uninitialized}}
  free(point);
}

void jumps_over(void) {
  if (!ready()) goto done;
  char *buffer = malloc(8);
done:
  free(buffer); // expected-warning {{1st function call argument is uninitialized}}
}

int grown(void) {
  int *items = calloc(2, sizeof *items);
  if (!items) return 0;
  int *more = realloc(items, 4 * sizeof *items);
  if (!more) abort();
  consume(more[1]);
  int last = more[3]; // expected-warning {{Assigned value is uninitialized}}
  free(more);
  return last;
}

int filled_and_read(int count) {
  int items[16], sum = 0;
  if (count > 16) return 0;
  for (int i = 0; i < count; i++) items[i] = ready();
  for (int i = 0; i < count; i++) sum += items[i];
  return sum;
}
