void f(int a, int b) {
  if (a)
    a++;
    b++; // reported
  if (a)
    if (b) a++;
  else // reported
    b++;
  if (a)
    a++;
  else
    b++;
}
