void plot(double);
void f(void) {
  for (double x = 0; x <= 1; x += 0.1) plot(x); // reported
  for (int i = 0; i <= 10; i++) plot(i * 0.1);
}
