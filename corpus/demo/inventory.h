/* A small stock list with a few mistakes of the usual kinds. `make demo` finds them. */
#ifndef INVENTORY_H
#define INVENTORY_H

#include <stddef.h>

struct item {
    char *name;
    int quantity;
    int price;
    struct item *next;
};

struct item *item_new(const char *name, int quantity, int price);
struct item *item_find(struct item *list, const char *name);
void item_free(struct item *item);
int average_price(const struct item *list);

#endif
