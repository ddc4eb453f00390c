// GNU C's nested functions share the variables of the functions around them.
#include <stdlib.h>

int counts(int total) {
  int count = 0;
  void add(void) { count++; }
  void add_two(void) { add(); add(); }
  add_two();
  return total / count;
}

int resets(int total) {
  int count = 1;
  auto void add(void);
  void reset(void) { add(); }
  void add(void) { count = 0; }
  reset();
  return total / count; // expected-warning {{Division by zero}}
}

int fills(int n) {
  int result;
  void outer(void) {
    void inner(void) { result = n; }
    inner();
  }
  outer();
  return result;
}

void releases(void) {
  char *text = malloc(1);
  void release(void) { free(text); }
  release();
  free(text); // expected-warning {{unix.Malloc}}
}

int called_back(int *values, int length) {
  int comparisons = 0;
  int compare(const void *a, const void *b) { return comparisons++, *(int *)a - *(int *)b; }
  qsort(values, length, sizeof *values, compare);
  return length / comparisons;
}
