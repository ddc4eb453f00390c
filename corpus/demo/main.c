#include "inventory.h"

#include <stdio.h>

static void print_stock(struct item *list, const char *name) {
    struct item *item = item_find(list, name);
    if (item == NULL)
        fprintf(stderr, "%s is not stocked\n", name);
    printf("%s: %d\n", name, item->quantity);
}

int main(int argc, char **argv) {
    struct item *bolts = item_new("bolt", 120, 3);
    if (bolts == NULL)
        return 1;
    print_stock(bolts, argc > 1 ? argv[1] : "bolt");
    item_free(bolts);
    return bolts->quantity == 0;
}
