#include "queue.h"

int queue_take(struct queue *queue, int is_last) {
    if (is_last)
        queue_clear(queue);
    return queue->items[0];
}

int queue_mean(int total) {
    int count = 0;
    return total / count;
}
