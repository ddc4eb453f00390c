enum Side { Left, Right };
void f(int n, Side side) {
  switch (n) { case 1: break; } // reported
  switch (n) { case 1: break; default: break; }
  switch (side) { case Left: case Right: break; }
}
