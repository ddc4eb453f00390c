int next(void);
void f(int n) {
  if ((n = next()) > 0) n = 0; // reported
  if (n == next()) n = 1;
  while ((n = next())) {}
}
