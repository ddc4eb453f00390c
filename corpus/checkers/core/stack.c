#include <string.h>

struct view { const char *text; };
const char *current;
void consume(int);

char *returned(void) {
  char text[8] = "";
  return strcpy(text, "name"); // expected-warning {{local variable 'text' returned}}
}

char *found_within(const char *line) {
  char text[8];
  strncpy(text, line, 7);
  text[7] = 0;
  return strchr(text, ':'); // expected-possible {{local variable 'text' returned}}
}

struct view inside_an_object(void) {
  char text[8] = "";
  return (struct view){text}; // expected-warning {{inside an object}}
}

void through_a_parameter(int **out) {
  int cell = 0;
  *out = &cell;
} // expected-warning {{the caller's pointer}}

void restored(void) {
  char text[8] = "";
  const char *saved = current;
  current = text;
  consume(0);
  current = saved;
}

int after_the_block(int wide) {
  int outer = 0, *chosen = &outer;
  if (wide) {
    int inner = 1;
    chosen = &inner;
  }
  return *chosen; // expected-warning {{after its lifetime has ended}}
}

static int *remembered;

static void remember(void) {
  int cell = 0;
  remembered = &cell;
}

void forgotten_in_time(void) {
  remember();
  remembered = NULL;
}

int used_too_late(void) {
  remember();
  return *remembered; // expected-warning {{after its lifetime has ended}}
}
