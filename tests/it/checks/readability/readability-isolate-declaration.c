void f(void) {
  int *first, second = 2; // reported
  for (int i = 0, j = 1; i < j; i++) {}
}
