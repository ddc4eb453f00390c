#define STEP(a, b) (a)++; (b)++
#define SAFE(a, b) do { (a)++; (b)++; } while (0)
void f(int x, int y) {
  if (x) STEP(x, y); // reported
  if (x) SAFE(x, y);
  if (x) { STEP(x, y); }
}
