#include <stddef.h>

struct item { int key; char *name; };

struct item *item_new(void);
void item_free(struct item *);
void item_drop_name(struct item *);
int item_key(const struct item *);
int item_key_or_zero(const struct item *);
void item_release(struct item *);
void item_register(struct item *);
int share(int total, int parts);
int nothing(void);
void die(void);
char *buffer_new(size_t size);
void ignore(int *value);
