int f(int n, int limit) {
  if (n > limit) n = limit; // reported
  if (0 > n) { n = 0; } // reported
  if (n > limit) n = 0;
  return n;
}
