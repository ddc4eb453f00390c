// The callees of caller.c.
#include <stdlib.h>

#include "library.h"

struct item *item_new(void) { return calloc(1, sizeof(struct item)); }

void item_free(struct item *item) {
  if (!item) return;
  free(item->name);
  free(item);
}

void item_drop_name(struct item *item) { free(item->name); }
int item_key(const struct item *item) { return item->key; }
int item_key_or_zero(const struct item *item) { return item ? item->key : 0; }

void item_release(struct item *item) {
  if (--item->key == 0) free(item);
}

static struct item *registered;
void item_register(struct item *item) { registered = item; }
int share(int total, int parts) { return total / parts; }
int nothing(void) { return 0; }
void die(void) { exit(1); }
char *buffer_new(size_t size) { return malloc(size); }
void ignore(int *value) { (void)value; }
