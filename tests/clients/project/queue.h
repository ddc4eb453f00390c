#include <stdlib.h>

struct queue {
    int *items;
    int length;
};

static void queue_clear(struct queue *queue) {
    free(queue->items);
}
