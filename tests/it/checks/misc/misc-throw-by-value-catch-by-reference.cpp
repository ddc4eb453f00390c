struct Failure { Failure(); virtual ~Failure(); };
void f() {
  try { throw new Failure; } catch (const Failure &) {} // reported
  try { throw Failure(); } catch (Failure failure) {} // reported
  try { throw "text"; } catch (const char *) {} catch (int) {}
}
