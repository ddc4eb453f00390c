void scale(int count, double factor);
void f() {
  scale(1.5, 3); // reported
  scale(3, 1.5);
  scale(3, 2);
}
