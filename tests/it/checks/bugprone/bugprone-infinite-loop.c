void use(int);
void f(int count) {
  for (int i = 0, j = 0; i < count; j++) use(i); // reported
  for (int i = 0; i < count; i++) use(i);
  while (count) { if (count > 3) break; }
}
