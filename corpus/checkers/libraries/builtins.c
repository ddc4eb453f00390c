#define _GNU_SOURCE
#include <errno.h>
#include <limits.h>
#include <netinet/in.h>
#include <stdint.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

void use(long);
#define NEVER(condition) do if (condition) use(*(int *)0); while (0)

void exact_results(void) {
  int sum;
  unsigned char small;
  long long wide;
  NEVER(__builtin_add_overflow(2, 3, &sum) || sum != 5);
  NEVER(!__builtin_add_overflow(INT_MAX, 1, &sum) || sum != INT_MIN);
  NEVER(!__builtin_sub_overflow(1, 2, &small) || small != 255);
  NEVER(__builtin_smulll_overflow(INT_MAX, -2, &wide) || wide != -2LL * INT_MAX);
  use(100 / (sum - INT_MIN)); // expected-warning {{Division by zero}}
}

void what_fits(size_t count, unsigned a, unsigned b, unsigned char byte) {
  size_t bytes;
  unsigned total;
  if (__builtin_mul_overflow(count, 8, &bytes)) NEVER(count <= SIZE_MAX / 8);
  else NEVER(count > SIZE_MAX / 8 || bytes != count * 8);
  if (!__builtin_uadd_overflow(a, b, &total)) NEVER(total < a || total < b);
  if (__builtin_usub_overflow(a, b, &total)) NEVER(a >= b);
  NEVER(__builtin_add_overflow_p(byte, byte, 0));
}

void *overflow_is_possible(size_t count, size_t size) {
  char *header = malloc(16);
  if (__builtin_mul_overflow(count, size, &size)) return NULL; // expected-warning {{leak}}
  return header;
}

void counts(unsigned word, unsigned char byte, unsigned long long big) {
  unsigned twelve = 12;
  NEVER(__builtin_clz(twelve) != 28 || __builtin_ctz(twelve) != 2);
  NEVER(__builtin_popcount(twelve) != 2 || ffs(twelve) != 3 || ffs(twelve - 12) != 0);
  NEVER(__builtin_popcount(byte) > 8 || __builtin_parity(word) > 1);
  if (big) NEVER(__builtin_clzll(big) > 63 || __builtin_ctzll(big) < 0 || __builtin_popcountll(big) == 0);
  if (byte) NEVER(__builtin_clz(byte) < 24 || __builtin_ffs(byte) == 0);
  if (!word) use(__builtin_ctz(word)); // expected-warning {{'ctz' is 0, which is not allowed}}
}

_Noreturn void fail_for_good(void);
void fail_perhaps(int);
static inline void fail(int status) {
  if (__builtin_constant_p(status) && status) fail_for_good();
  else fail_perhaps(status);
}
int constant_argument(int *cell) {
  if (!cell) fail(1);
  return *cell;
}
int other_argument(int *cell) {
  if (!cell) fail(0);
  return *cell; // expected-warning {{null pointer}}
}

void transparent_union(int listener) {
  struct sockaddr_in peer, cleared = {0};
  socklen_t size = sizeof peer;
  if (getpeername(listener, (struct sockaddr *)&peer, &size) == 0) use(peer.sin_port);
  int client = accept(listener, (struct sockaddr *)&cleared, &size);
  if (client < 0) return;
  use(100 / cleared.sin_port);
  close(client);
}

void fortified(const char *text) {
  char room[4];
  __builtin___memcpy_chk(room, text, 8, sizeof room); // expected-warning {{write of 8 bytes by 'memcpy'}}
  __builtin___sprintf_chk(room, 1, sizeof room, "%s!", "abc"); // expected-warning {{by 'sprintf'}}
}

static int is_interrupted(void) { return errno == EINTR; }
void errno_is_one_variable(int file) {
  errno = 0;
  NEVER(errno);
  char *byte = malloc(1);
  if (!byte) return;
  long count = read(file, byte, 1);
  if (count < 0 && errno != EINTR) free(byte);
  if (count >= 0 || is_interrupted()) free(byte);
}

void a_call_may_set_errno(const char *text) {
  char *copy = malloc(8);
  errno = 0;
  use(strtol(text, NULL, 10));
  if (errno) return; // expected-warning {{leak}}
  free(copy);
}

static int position_of(int file, long *position) {
  long found = lseek(file, 0, SEEK_CUR);
  if (found < 0) return -errno;
  *position = found;
  return 0;
}
void a_failure_sets_errno(int file) {
  long position;
  if (position_of(file, &position) == 0) use(position);
}
