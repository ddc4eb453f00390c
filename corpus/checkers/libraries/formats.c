#include <inttypes.h>
#include <libintl.h>
#include <stdio.h>
#include <syslog.h>
#include <wchar.h>

struct pair { int a, b; };
enum colour { RED };
void report(int level, const char *format, ...) __attribute__((format(printf, 2, 3)));
int parse(const char *format, ...) __attribute__((__format__(__scanf__, 1, 2)));
void own_language(const char *format, ...);

void printing(int number, size_t size, double ratio, char *text, struct pair pair) {
  printf("%d %s", number); // expected-warning {{takes 2 arguments, but the call gives 1}}
  printf("%s", number); // expected-warning {{'%s' in the format of 'printf' takes a pointer to characters, but the argument is 'int'}}
  printf("%d", size); // expected-warning {{takes an integer of 4 bytes}}
  fprintf(stderr, "%5.2f", number); // expected-warning {{takes a floating number of 8 bytes}}
  snprintf(text, size, "%ld", ratio); // expected-warning {{takes an integer of 8 bytes}}
  printf("%.*s", size, text); // expected-warning {{takes an integer of 4 bytes}}
  printf("%s", &pair); // expected-warning {{the argument is 'struct pair *'}}
  printf("%ls", text); // expected-warning {{wide characters}}
  printf("100%"); // expected-warning {{invalid conversion '%'}}
  printf(number ? "%d" : "%s", number); // expected-warning {{'%s' in the format}}
  printf(gettext("%2$s %1$d"), number, number); // expected-warning {{'%2$s' in the format}}
  syslog(LOG_ERR, "%m: %s"); // expected-warning {{takes 1 argument, but the call gives 0}}
  report(1, "%lld", number); // expected-warning {{in the format of 'report'}}
}

void printing_correctly(short small, uint64_t wide, float ratio, unsigned char *bytes, void *any) {
  printf("%hd %c %x %" PRIu64 " %lld %zu %f %Lf %%", small, small, RED, wide, wide, sizeof small, ratio, 1.0L);
  printf("%s %s %p %ls %lc %*d", bytes, any, bytes, L"wide", L'w', 3, small);
  printf("%d", small, "an argument too many");
  report(1, "%Q %s", small);
  own_language("%s", small);
}

void scanning(const char *text, int number, size_t *size, double *ratio, const int *fixed) {
  char word[8];
  sscanf(text, "%d", number); // expected-warning {{takes a pointer to an integer of 4 bytes, but the argument is 'int'}}
  sscanf(text, "%d", size); // expected-warning {{takes a pointer to an integer of 4 bytes}}
  sscanf(text, "%f", ratio); // expected-warning {{takes a pointer to a floating number of 4 bytes}}
  sscanf(text, "%d", fixed); // expected-warning {{the argument is 'const int *'}}
  sscanf(text, "%8s", word); // expected-warning {{stores up to 9 characters, but the array has room for 8}}
  parse("%hhd", &number); // expected-warning {{an integer of 1 byte}}
  sscanf(text, "%7s %8c %*s %zu %lf %7[^,]%n", word, word, size, ratio, word, &number);
}
