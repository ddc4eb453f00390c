#include <stdlib.h>
#include <string.h>
void f(char *name, char **copy) {
  *copy = malloc(strlen(name + 1)); // reported
  *copy = malloc(strlen(name) + 1);
  *copy = malloc(strlen(name + 1) + 1);
  *copy = malloc(strlen((name + 1)));
}
