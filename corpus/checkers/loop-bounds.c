#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void use(const void *);
int ready(void);
int large[1000];

void in_steps(void) {
  for (int i = 0; i <= 1000; i += 4) large[i] = 0; // expected-warning {{after the end of 'large'}}
}

void in_steps_that_fit(void) {
  for (int i = 0; i < 1000; i += 4) large[i + 3] = 0;
}

void downwards(void) {
  for (int i = 999; i >= 0; i--) large[i] = large[i - 1]; // expected-warning {{preceding 'large'}}
}

void neighbour(void) {
  for (int i = 0; i < 1000; i++)
    if (large[i] > large[i + 1]) ready(); // expected-warning {{after the end of 'large'}}
}

void by_pointer(void) {
  for (int *at = large; at <= large + 1000; at++) *at = 0; // expected-warning {{after the end of 'large'}}
}

void second_condition(void) {
  for (int i = 0; ready() && i <= 1000; i++) large[i] = 0; // expected-warning {{after the end of 'large'}}
}

void tested_at_the_end(void) {
  int i = 0;
  do large[i] = 0; while (++i <= 1000); // expected-warning {{after the end of 'large'}}
}

void tested_at_the_end_and_fits(void) {
  int i = 0;
  do large[i] = 0; while (++i < 1000);
}

void by_bytes(void) {
  for (size_t i = 0; i < sizeof large; i++) large[i] = 0; // expected-warning {{after the end of 'large'}}
}

void left_early(void) {
  for (int i = 0; i < 5000; i++) {
    if (i >= 1000) break;
    large[i] = 0;
  }
}

void after_the_loop(void) {
  int i;
  for (i = 0; i < 1000; i++) large[i] = 1;
  large[i] = 0; // expected-warning {{after the end of 'large'}}
}

void second_counter(void) {
  int *at = large;
  for (int i = 0; i <= 1000; i++) *at++ = 0; // expected-warning {{after the end of 'large'}}
}

void swapped_dimensions(void) {
  int grid[3][200];
  for (int row = 0; row < 200; row++)
    for (int column = 0; column < 3; column++) grid[row][column] = 0; // expected-warning {{after the end of 'grid'}}
  use(grid);
}

static void clear(int *items, int count) {
  for (int i = 0; i < count; i++) items[i] = 0; // expected-possible {{after the end of 'small'}}
}

void through_a_callee(void) {
  int small[200];
  clear(small, 201);
}

char *terminator(const char *text, size_t length) {
  char *copy = malloc(length);
  if (!copy) return NULL;
  memcpy(copy, text, length);
  copy[length] = 0; // expected-warning {{after the end of the heap area}}
  return copy;
}

int *count_for_bytes(size_t count) {
  int *items = malloc(count);
  if (!items) return NULL;
  for (size_t i = 0; i < count; i++) items[i] = 0; // expected-warning {{after the end of the heap area}}
  return items;
}

void full_read(int file) {
  char line[64];
  ssize_t length = read(file, line, sizeof line);
  if (length < 0) return;
  line[length] = 0; // expected-warning {{after the end of 'line'}}
  use(line);
}

void reads_a_line(void) {
  char line[16];
  int length = 0, next;
  while (length < 16 && (next = getchar()) != EOF) line[length++] = next;
  line[length] = 0; // expected-warning {{after the end of 'line'}}
  use(line);
}

void remainder_too_large(unsigned hash) {
  large[hash % 1001] = 0; // expected-warning {{after the end of 'large'}}
}

void remainder_fits(unsigned hash) { large[hash % 1000] = 0; }
