#include <stdarg.h>
#include <stdio.h>

int next(va_list list) { return va_arg(list, int); }

int measured_then_printed(const char *format, ...) {
  va_list list, copy;
  va_start(list, format);
  va_copy(copy, list);
  int length = vsnprintf(NULL, 0, format, copy);
  va_end(copy);
  vprintf(format, list);
  va_end(list);
  return length;
}

void printed_twice(const char *format, ...) {
  va_list list;
  va_start(list, format);
  vprintf(format, list);
  vfprintf(stderr, format, list); // expected-warning {{after another function has consumed it}}
  va_end(list);
}

int never_started(int count, ...) {
  va_list list;
  return va_arg(list, int); // expected-warning {{while it is uninitialized}}
}

int left_open(int count, ...) {
  va_list list;
  va_start(list, count);
  if (next(list) < 0)
    return -1; // expected-warning {{'list' is leaked}}
  va_end(list);
  return 0;
}

void started_twice(int count, ...) {
  va_list list;
  va_start(list, count);
  va_start(list, count); // expected-warning {{is started again}}
  va_end(list);
}
