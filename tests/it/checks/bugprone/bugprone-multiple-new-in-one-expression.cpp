void link(int *, int *);
void f() {
  try { link(new int, new int); } catch (...) {} // reported
  try { int *first = new int; link(first, nullptr); } catch (...) {}
}
