int ready(void);

int mean(const int *items, int count) {
  int sum = 0;
  for (int i = 0; i < count; i++) sum += items[i];
  return count < 0 ? 0 : sum / count; // expected-warning {{Division by zero}}
}

int mean_of_positives(const int *items, int count) {
  int sum = 0, used = 0;
  for (int i = 0; i < count; i++)
    if (items[i] > 0) sum += items[i], used++;
  return sum / used; // expected-possible {{Division by zero}}
}

int guarded_mean(const int *items, int count) {
  int sum = 0, used = 0;
  for (int i = 0; i < count; i++)
    if (items[i] > 0) sum += items[i], used++;
  return used ? sum / used : 0;
}

int equal_ends(int low, int high) {
  if (low == high) ready();
  return 100 / (high - low); // expected-warning {{Division by zero}}
}

int ordered_ends(int low, int high) { return low < high ? 100 / (high - low) : 0; }

int counts_down(void) {
  int total = 0;
  for (int i = 500; i >= 0; i--) total += ready() % i; // expected-warning {{Division by zero}}
  return total;
}

int truncated(void) {
  unsigned char step = 255;
  step++;
  return 10 / step; // expected-warning {{Division by zero}}
}

int masked(unsigned value) {
  return 10 / ((value << 4) & 15); // expected-warning {{Division by zero}}
}

unsigned factor_of_a_product(unsigned size, unsigned count) {
  unsigned total = size * count;
  if (size && total / size != count) return 0;
  return total ? ready() / size : 0;
}

unsigned long power_of_two(unsigned long hash, unsigned long order) {
  unsigned long size = 1ul << order;
  for (unsigned long i = 0; i < size; i++) ready();
  return hash % size;
}

static int width_of(int kind) {
  switch (kind) {
  case 1: return 8;
  case 2: return 16;
  default: return 0;
  }
}
int per_width(int kind) { return 64 / width_of(kind); } // expected-possible {{Division by zero}}

double floating(double value) { return value / 0.0; }
