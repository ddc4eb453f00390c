// The sizes, ranges and strings that the C library and POSIX ask for, and what they may return.
#define _GNU_SOURCE
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

void use(long);

void sizes(int file, const char *path, const wchar_t *text, int (*compare)(const void *, const void *)) {
  char bytes[4] = "abc", name[16];
  wchar_t wide[4];
  int numbers[4] = {0};
  struct sockaddr_in address = {0};
  struct pollfd watched[2] = {{0}};
  memchr(bytes, 9, 64); // expected-warning {{read of 64 bytes by 'memchr'}}
  wmemcpy(wide, text, 16); // expected-warning {{write of 64 bytes by 'wmemcpy'}}
  wcsncpy(wide, text, sizeof wide); // expected-warning {{write of 64 bytes by 'wcsncpy'}}
  wcscpy(wide, L"abcdefgh"); // expected-warning {{write of 36 bytes by 'wcscpy'}}
  wcscpy(wide, L"abc");
  qsort(numbers, sizeof numbers, 4, compare); // expected-warning {{64 bytes by 'qsort'}}
  bind(file, (struct sockaddr *)&address, 128); // expected-warning {{read of 128 bytes by 'bind'}}
  recvfrom(file, bytes, 64, 0, NULL, NULL); // expected-warning {{write of 64 bytes by 'recvfrom'}}
  sendto(file, bytes, 64, 0, NULL, 0); // expected-warning {{read of 64 bytes by 'sendto'}}
  gethostname(name, 64); // expected-warning {{write of 64 bytes by 'gethostname'}}
  poll(watched, sizeof watched, 0); // expected-warning {{write of 128 bytes by 'poll'}}
  setvbuf(stdin, name, _IOFBF, 4096); // expected-warning {{write of 4096 bytes by 'setvbuf'}}
  setvbuf(stdin, NULL, _IOFBF, 4096);
  realpath(path, name); // expected-warning {{write of 4096 bytes by 'realpath'}}
}

void aligned_block(void) {
  char *block;
  if (posix_memalign((void **)&block, 16, 16) != 0) return;
  block[16] = 0; // expected-warning {{which has 16 bytes}}
}

void copied_block(void) {
  char *copy = strndup("abc", 3);
  if (copy) use(copy[10]); // expected-warning {{which has 4 bytes}}
}

void printed_strings(void) {
  char *none = NULL, unset[8];
  printf("%s %d", none, 1); // expected-warning {{2nd argument of 'printf', which prints it}}
  printf("%d %s", 1, unset); // expected-warning {{'unset' that 'printf' reads is uninitialized}}
}

void failed_conversion(const char *text) {
  int number;
  if (sscanf(text, "%d", &number) != 1) puts("not a number");
  use(number); // expected-warning {{uninitialized}}
}

void ranges(const char *text) {
  int large = 1000;
  strtol(text, NULL, 1); // expected-warning {{'strtol' is 1, which is not allowed}}
  strtol(text, NULL, 37); // expected-warning {{is 37 but should be between 0 and 36}}
  use((isalpha)(-23)); // expected-warning {{'isalpha' is -23, which is not allowed}}
  use((toupper)(1000)); // expected-warning {{'toupper' is 1000 but should be}}
  use(isalpha(large)); // expected-warning {{is classified is 1000}}
  use(isalpha(*text) + isalpha(EOF));
}

void literals_are_written(void) {
  close(mkstemp("/tmp/XXXXXX")); // expected-warning {{'mkstemp' is a string literal}}
  strtok("a b", " "); // expected-warning {{'strtok' is a string literal}}
}

int missing_mode(int flags) {
  close(open("a", flags));
  return openat(AT_FDCWD, "a", flags | O_CREAT); // expected-warning {{no mode}}
}

void link_without_terminator(const char *path, int terminates) {
  char target[64];
  long length = readlink(path, target, 63);
  if (length < 0) return;
  if (terminates) target[length] = 0, puts(target);
  else puts(target); // expected-warning {{'target' that 'puts' reads is not terminated}}
}

void failure_as_length(int file, char *out) {
  char block[64];
  long count = recv(file, block, sizeof block, 0);
  memcpy(out, block, count); // expected-warning {{The result of 'recv' is a length for 'memcpy'}}
  size_t size = read(file, block, sizeof block);
  if (size > 0) fwrite(block, 1, size, stdout); // expected-warning {{The result of 'read' is a length for 'fwrite'}}
  if ((count = read(file, block, sizeof block)) >= 0) memcpy(out, block, count);
  if ((size = read(file, block, sizeof block)) <= sizeof block) memcpy(out, block, size);
}

void results_that_can_happen(FILE *stream, pthread_mutex_t *robust, int which) {
  int *none = NULL;
  if (which == 0 && fileno(stream) == -1) use(*none); // expected-warning {{null pointer}}
  if (which == 1 && getppid() == 0) use(*none); // expected-warning {{null pointer}}
  if (which == 2 && pthread_mutex_lock(robust) == EOWNERDEAD)
    use(pthread_mutex_consistent(robust) + *none); // expected-warning {{null pointer}}
}
