// Options: AssertMacros=assert,CHECK
void die(void);
#define CHECK(x) if (!(x)) die()
void f(int n) {
  CHECK(n++ < 3); // reported
  CHECK(n = 1); // reported
  CHECK(n == 1);
}
