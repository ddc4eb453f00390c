void f(int n) {
  do { if (n) continue; n++; } while (0); // reported
  do { if (n > 3) continue; n++; } while (n < 2);
}
