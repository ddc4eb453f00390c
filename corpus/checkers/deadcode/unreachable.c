// RUN: cvet verify --enable deadcode %s
_Noreturn void fail(void);
void work(void);
#define TRACE 0

int after_return(void) {
  return 1;
  work(); // expected-warning {{This statement is never executed}}
  work();
}

void after_endless_loop(void) {
  for (;;)
    work();
  work(); // expected-warning {{deadcode.UnreachableCode}}
}

void after_both_arms_leave(int fatal) {
  if (fatal)
    fail();
  else
    return;
  work(); // expected-warning {{deadcode.UnreachableCode}}
}

int defensive_jumps(int kind) {
  switch (kind) {
  case 1:
    return 2;
    break;
  default:
    fail();
    return 0;
  }
  fail();
}

void behind_a_label(int again) {
  goto test;
retry:
  work();
test:
  if (again--)
    goto retry;
}

void in_another_configuration(void) {
  if (TRACE)
    work();
  if (sizeof(int) == 4)
    return;
  work();
}

enum side { LEFT, RIGHT };

void after_a_full_switch(enum side side) {
  switch (side) {
  case LEFT:
  case RIGHT:
    return;
  }
  work();
}
