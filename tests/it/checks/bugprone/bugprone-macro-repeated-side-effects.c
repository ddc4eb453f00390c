#define SQUARE(x) ((x) * (x))
#define EITHER(c, x) ((c) ? (x) : -(x))
int f(int n) {
  int area = SQUARE(n++); // reported
  return area + SQUARE(n + 1) + EITHER(area, n++);
}
