#include <stdio.h>
#include <stdlib.h>
void f(const char *text, int *n, char *word) {
  *n = atoi(text); // reported
  sscanf(text, "%d", n); // reported
  sscanf(text, "%9s", word);
}
