#include <limits.h>

unsigned unknown_count(unsigned value, int count) { return value << count; }
int promoted(unsigned char byte) { return byte << 24; }

unsigned whole_width(unsigned value, int count) {
  if (count == 32)
    return value >> count; // expected-warning {{Right shift by 32, but the value has only 32 bits}}
  return 0;
}

long negative_count(long value, int count) {
  return count < 0 ? value << count : 0; // expected-warning {{Left shift by a negative count}}
}

int unknown_sum(int a, int b) { return a + b; }
unsigned wraps(unsigned value) { return value == UINT_MAX ? value + 1 : 0; }
char narrowed(void) { signed char most = 127; most++; return most; }

int large_product(int value) {
  return value > 100000 ? value * value : 0; // expected-warning {{the result of '*' does not fit in 32 bits}}
}

int negated(int value) {
  return value == INT_MIN ? -value : value; // expected-warning {{Signed integer overflow}}
}

int quotient(int value, int divisor) {
  if (value == INT_MIN && divisor == -1)
    return value / divisor; // expected-warning {{-2147483648 / -1 does not fit}}
  return 0;
}

void use(int *);

void array_lengths(int count) {
  if (count == 0) {
    int none[count]; // expected-warning {{has zero size}}
    use(none);
  }
  int some[count];
  use(some);
}

void unset_length(void) {
  int count;
  int items[count]; // expected-warning {{uses a garbage value}}
  use(items);
}
