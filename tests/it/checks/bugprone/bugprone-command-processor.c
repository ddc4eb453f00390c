#include <stdlib.h>
void f(const char *command) {
  system(command); // reported
  system(NULL);
}
