void f(int a, int b) {
  if (a) { a++; } else b++; // reported
  if (a) a++; else b++;
  if (a) { a++; } else if (b) { b++; }
}
