bool poll();
void f(bool ready, int n) {
  if (ready) { if (ready && n > 0) poll(); } // reported
  if (ready) { ready = poll(); if (ready) poll(); }
}
void g(bool ready) {
  auto stop = [&] { ready = false; };
  if (ready) { stop(); if (ready) poll(); }
}
