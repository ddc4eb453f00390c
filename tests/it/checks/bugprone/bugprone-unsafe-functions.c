// Options: CustomFunctions=^strcpy$,strlcpy
#include <stdio.h>
#include <string.h>
void f(FILE *file, char *to) {
  rewind(file); // reported
  strcpy(to, "a"); // reported
  fseek(file, 0, SEEK_SET);
}
