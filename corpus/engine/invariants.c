// Correct code, whose defects rest on what the engine cannot know. None is graded above possible.
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) ((void)0)

struct type { int kind, failed; struct type *base; char *input; unsigned available; };
int ready(void);
void advance(struct type *);
char *next_word(void);

int kind_says_that_base_is_set(struct type *type) {
  if (type->base) advance(0);
  return type->kind == 2 ? type->base->kind : 0; // expected-possible {{core.NullDereference}}
}

size_t failure_is_recorded(struct type *type) {
  char *word = next_word();
  if (!word) type->failed = 1;
  advance(type);
  return type->failed ? 0 : strlen(word); // expected-possible {{core.NonNullParamChecker}}
}

int equal_to_a_null(char *start) {
  char *last = NULL;
  if (start == last) ready();
  return *start; // expected-possible {{core.NullDereference}}
}

void assertion_is_off(char *to, int size) {
  if (to == NULL) CHECK(size == 0);
  if (size > 0) memset(to, 0, size); // expected-possible {{core.NonNullParamChecker}}
}

int empty_input_may_be_null(char *input, unsigned available) {
  int sum = 0;
  if (input == NULL && available != 0) return -1;
  while (ready())
    if (ready() && available) available--, sum += *input++;
  return sum;
}

int changes_only_when_set(int divide) {
  int divisor = 0;
  if (divide) divisor = 3;
  while (ready())
    if (divide) divide = ready() / divisor; // expected-possible {{core.DivideZero}}
  return divide;
}

static void load(struct type *type, char *to) {
  if (type == NULL) return;
  *to = *type->input;
}

int defensive_callee(struct type *type) {
  char byte;
  load(type, &byte);
  return byte; // expected-possible {{core.uninitialized.UndefReturn}}
}

static void *allocate(size_t size) { return malloc(size ? size : 1); }

long *never_empty(size_t count) {
  long *items = allocate(count * sizeof *items);
  if (items) items[0] = 0; // expected-possible {{security.ArrayBound}}
  return items;
}

static int leading_zeros(unsigned value) { return value ? __builtin_clz(value) : 32; }
unsigned normalized(unsigned value) { return value << leading_zeros(value); } // expected-possible {{core.BitwiseShift}}

unsigned long sign_bit(int size) {
  for (int i = size - 1; i >= 0; i--) ready();
  return 1ul << (size * 8 - 1); // expected-possible {{core.BitwiseShift}}
}

void printed_length(double number) {
  char text[64];
  int length = snprintf(text, sizeof text, "%g", number);
  text[length] = '.';
}

static int raise_error(void) { abort(); }
static int bad_argument(int position) { return position ? raise_error() : raise_error(); }

int error_does_not_return(int divisor) {
  if (divisor == 0) bad_argument(1);
  return 10 / divisor;
}

static int has_divisor = 1;

int setting_never_changes(void) {
  int divisor = 0;
  if (has_divisor) divisor = 2;
  return 10 / divisor;
}

void equal_strings(void) {
  const char *name = "-";
  FILE *file = strcmp(name, "-") == 0 ? stdout : fopen(name, "w");
  fflush(file);
}

#define NEW(count) ((count) > 0 ? malloc(count) : NULL)

char *never_asked_for_nothing(size_t count) {
  char *text = NEW(count);
  *text = 0; // expected-possible {{core.NullDereference}}
  return text;
}

int two_fields_go_together(struct type *type) {
  char *input = NULL;
  if (type->kind == 1) input = type->input;
  ready();
  return type->available ? *input : 0; // expected-possible {{core.NullDereference}}
}

int element_is_not_null(struct type *types, int index, int count) {
  struct type *type = index < count ? &types[index] : NULL;
  if (!type) ready();
  return types[index].kind;
}

static void resize(struct type *type, unsigned size) {
  if (size == 0) type->input = NULL;
}

void never_resized_to_nothing(struct type *type) {
  resize(type, type->available + 8);
  *type->input = 0; // expected-possible {{core.NullDereference}}
}

static void scan(const char *text, size_t limit) {
  for (size_t i = 0; i < limit; i++)
    if (!text[i]) break;
}

void no_limit(void) {
  char text[8];
  if (fgets(text, sizeof text, stdin)) scan(text, -1);
}

void handed_over_before_the_jump(jmp_buf place, struct type *type) {
  char *input = malloc(8);
  if (setjmp(place) == 0) {
    type->input = input;
    advance(type);
  }
}
