#include "inventory.h"

#include <stdlib.h>
#include <string.h>

struct item *item_new(const char *name, int quantity, int price) {
    struct item *item = calloc(1, sizeof *item);
    if (item == NULL)
        return NULL;
    item->name = strdup(name);
    if (item->name == NULL)
        return NULL;
    item->quantity = quantity;
    item->price = price;
    return item;
}

struct item *item_find(struct item *list, const char *name) {
    while (list != NULL && strcmp(list->name, name) != 0)
        list = list->next;
    return list;
}

void item_free(struct item *item) {
    free(item->name);
    free(item);
}

int average_price(const struct item *list) {
    int total = 0, count = 0;
    for (; list != NULL; list = list->next) {
        total += list->price;
        count++;
    }
    return total / count;
}
