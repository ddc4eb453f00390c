void stop();
void f(bool *done) {
  if (done) stop(); // reported
  if (done) *done = true;
  if (!done) stop();
}
