// RUN: --enable optin.taint.*
// Untrusted data follows what the models say.
#define _GNU_SOURCE
#include <err.h>
#include <libgen.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void line_in_new_memory(FILE *stream) {
  char *line = NULL;
  size_t room = 0;
  if (getline(&line, &room, stream) > 0) system(line); // expected-warning {{decides what 'system' runs}}
  free(line);
}

void printed_into_new_memory(const char *own) {
  char *command, *name = getenv("NAME");
  if (!name || asprintf(&command, "cat %s", name) < 0) return;
  system(command); // expected-warning {{decides what 'system' runs}}
  free(command);
  if (asprintf(&command, "cat %s", own) < 0) return;
  system(command);
  free(command);
}

void every_format_is_a_sink(int folder) {
  char target[64] = "";
  if (readlinkat(folder, "link", target, 63) > 0) warnx(dirname(target)); // expected-warning {{format string of 'warnx'}}
}

void *checked_product(void) {
  char *text = getenv("COUNT");
  size_t bytes;
  if (!text || __builtin_mul_overflow(strtoul(text, NULL, 10), 8, &bytes)) return NULL;
  return memalign(16, bytes); // expected-warning {{decides the size of the memory from 'memalign'}}
}
