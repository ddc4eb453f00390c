void f(double real, const char *text, void *data) {
  int whole = (int)real; // reported
  char *open = (char *)text; // reported
  long *number = (long *)data; // reported
  number = (long *)open; // reported
  whole = int(real); // reported
  (void)whole;
}
