#include <stdlib.h>
void f(int size, char **text) {
  *text = (char *)malloc(size) + 1; // reported
  *text = (char *)malloc(size + 1);
}
