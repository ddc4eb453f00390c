#include <stdlib.h>

static void release(int *values) {
  free(values);
}

int first_value(int count) {
  int unused;
  int *values = calloc(4, sizeof *values);
  if (!values)
    return -1;
  if (count > 0)
    release(values);
	return /* é */ values[0];
}

int main(int argc, char **argv) {
  int *missing = NULL;
  if (argc == 2)
    return *missing;
  if (argc == 3)
    return malloc(8) == argv;
  return first_value(argc);
}
