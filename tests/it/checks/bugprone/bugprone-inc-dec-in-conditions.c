int f(int i, int j) {
  if (i++ < 5 && i > 2) return 1; // reported
  return i++ < 5 && j > 2;
}
