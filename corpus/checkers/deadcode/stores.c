// RUN: cvet verify --enable deadcode %s
int next(void);
void use(int), use_pointer(int *);
#define DEBUG 0
#define CLEAR(x) x = 0

int overwritten(void) {
  int status = next(); // expected-warning {{Value stored to 'status' during its initialization is never read}}
  status = next(); // expected-warning {{Value stored to 'status' is never read}}
  status = next();
  return status;
}

void last_update(int total) {
  use(total);
  total += 4; // expected-warning {{deadcode.DeadStores}}
}

void read_in_a_later_round(void) {
  int previous = 0;
  for (int current; (current = next()); previous = current)
    use(previous);
}

void read_on_one_path(int wanted) {
  int value = next();
  if (wanted)
    use(value);
}

void habits(int *pointer, int count) {
  int defensive = 0, copy = count, only_asserted = next();
  defensive = copy = next();
  use(defensive);
  use_pointer(pointer);
  pointer = 0;
  use(count++);
  CLEAR(count);
}

void declared_unused(void) {
  int ignored __attribute__((unused)), discarded;
  ignored = next();
  discarded = next();
  (void)discarded;
}

void read_in_another_configuration(void) {
  int elapsed;
  elapsed = next();
  if (DEBUG)
    use(elapsed);
}

void read_through_a_pointer(void) {
  int value, *alias = &value;
  value = 1;
  use_pointer(alias);
}
