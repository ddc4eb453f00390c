#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void use(const void *);
int table[10];

void constant_index(void) {
  table[9] = 1;
  table[10] = 1; // expected-warning {{after the end of 'table', which has 40 bytes}}
}

int before_start(void) {
  int *first = table;
  return first[-1]; // expected-warning {{read of memory preceding 'table'}}
}

void wider_than_the_object(void) {
  short small = 0;
  *(int *)&small = 1; // expected-warning {{after the end of 'small'}}
}

int unknown_index(int index) { return table[index]; }
int narrow_index(unsigned char index) { static char map[255]; return map[index]; }
int tested_index(unsigned index) { return index < 10 ? table[index] : 0; }

int test_off_by_one(unsigned index) {
  return index <= 10 ? table[index] : 0; // expected-warning {{after the end of 'table'}}
}

void last_of_many_rounds(void) {
  char line[5000];
  for (int i = 0; i <= 5000; i++)
    line[i] = 0; // expected-warning {{after the end of 'line'}}
  use(line);
}

void counting_down(void) {
  char line[5000];
  for (int i = 4999; i >= -1; i--)
    line[i] = 0; // expected-warning {{preceding 'line'}}
  use(line);
}

void in_pairs(void) {
  char line[5000];
  for (int i = 0; i < 5000; i += 2)
    line[i] = line[i + 1] = 0;
  use(line);
}

void few_elements_and_unknown_rounds(int count) {
  int pair[2];
  for (int i = 0; i < count; i++)
    pair[i] = i; // expected-possible {{after the end of 'pair'}}
  use(pair);
}

int *symbolic_size(int count) {
  int *items = malloc(count * sizeof *items);
  for (int i = 0; items && i < count; i++)
    items[i] = 0;
  return items;
}

int *symbolic_last_round(int count) {
  int *items = malloc(count * sizeof *items);
  for (int i = 0; items && i <= count; i++)
    items[i] = 0; // expected-warning {{after the end of the heap area}}
  return items;
}

char *terminator(size_t length) {
  char *text = malloc(length);
  if (text)
    text[length] = 0; // expected-warning {{after the end of the heap area}}
  return text;
}

void variable_length(int count) {
  int items[count];
  items[count] = 0; // expected-warning {{after the end of 'items'}}
}

struct account { char name[8]; int balance; };
struct message { int length; char text[1]; };

void into_the_next_field(struct account *account) {
  account->name[8] = 0; // expected-warning {{after the end of the field 'name'}}
}

void trailing_array(struct message *message) { message->text[5] = 0; }

void full_read(int file) {
  char block[64];
  ssize_t count = read(file, block, sizeof block);
  if (count < 0)
    return;
  block[count] = 0; // expected-warning {{after the end of 'block'}}
  use(block);
}

void failed_read(int file) {
  char block[64];
  ssize_t count = read(file, block, sizeof block - 1);
  block[count] = 0; // expected-warning {{preceding 'block'}}
  use(block);
}

void oversized_read(int file) {
  char block[64];
  read(file, block, 128); // expected-warning {{write of 128 bytes by 'read' past the end of 'block'}}
}
