#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void use(const char *);

void literal(void) {
  char word[6];
  use(strcpy(word, "hello"));
  use(strcpy(word, "hello!")); // expected-warning {{write of 7 bytes by 'strcpy' past the end of 'word'}}
}

void appended(void) {
  char path[8];
  strcpy(path, "/usr");
  strcat(path, "/");
  strcat(path, "lib"); // expected-warning {{write of 9 bytes by 'strcat'}}
}

char *joined(const char *first, const char *second) {
  char *both = malloc(strlen(first) + strlen(second) + 1);
  return both ? strcat(strcpy(both, first), second) : NULL;
}

char *joined_without_terminator(const char *first, const char *second) {
  char *both = malloc(strlen(first) + strlen(second));
  if (!both)
    return NULL;
  strcpy(both, first);
  return strcat(both, second); // expected-warning {{by 'strcat' past the end of the heap area}}
}

void length_test_off_by_one(const char *name) {
  char copy[16];
  if (strlen(name) <= sizeof copy)
    use(strcpy(copy, name)); // expected-warning {{by 'strcpy' past the end of 'copy'}}
}

void length_test(const char *name) {
  char copy[16];
  if (strlen(name) < sizeof copy)
    use(strcpy(copy, name));
}

void shortened(void) {
  char line[16] = "0123456789", copy[4];
  line[3] = 0;
  use(strcpy(copy, line));
}

void duplicate(void) {
  char *copy = strdup("abc");
  if (copy)
    strcat(copy, "d"); // expected-warning {{by 'strcat' past the end of the heap area}}
  free(copy);
}

void formatted(int number) {
  char label[8];
  sprintf(label, "%04d-%s", number, "ab");
  sprintf(label, "%04d-%s", number, "abc"); // expected-warning {{write of 9 bytes by 'sprintf'}}
}

void blocks(const char *source) {
  char block[8];
  use(strncpy(block, "ab", sizeof block));
  memcpy(block, source, 9); // expected-warning {{write of 9 bytes by 'memcpy'}}
}

int compared(const char *text) {
  if (strncmp(text, "ab", 10))
    return 0;
  return memcmp(text, "ab", 10); // expected-warning {{read of 10 bytes by 'memcmp' past the end of the literal}}
}

void exactly_filled(void) {
  char magic[4] = "RIFF";
  puts(magic); // expected-warning {{'magic' that 'puts' reads is not terminated}}
}

void never_terminated(void) {
  char text[8];
  text[0] = 'a';
  puts(text); // expected-warning {{runs into uninitialized bytes}}
}

void overlapping(char *text) {
  memcpy(text, text + 4, 4);
  memcpy(text, text + 4, 5); // expected-warning {{of 'memcpy' overlap}}
  strcpy(text, text + 1); // expected-warning {{of 'strcpy' overlap}}
  sprintf(text, "%s!", text); // expected-warning {{of 'sprintf' overlap}}
}
