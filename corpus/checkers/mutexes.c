#include <pthread.h>

struct queue { pthread_mutex_t lock; pthread_rwlock_t index; int size; };
int work(struct queue *);

static int size_of(struct queue *queue) {
  pthread_mutex_lock(&queue->lock); // expected-warning {{'queue->lock' is locked while this thread already holds it}}
  int size = queue->size;
  pthread_mutex_unlock(&queue->lock);
  return size;
}

void through_a_helper(struct queue *queue) {
  pthread_mutex_lock(&queue->lock);
  queue->size = size_of(queue) + 1;
  pthread_mutex_unlock(&queue->lock);
}

int early_return(struct queue *queue) {
  pthread_mutex_lock(&queue->lock);
  if (work(queue))
    return -1; // expected-warning {{is still locked at this return}}
  pthread_mutex_unlock(&queue->lock);
  return 0;
}

int locked_on_success(struct queue *queue) {
  pthread_mutex_lock(&queue->lock);
  if (work(queue)) {
    pthread_mutex_unlock(&queue->lock);
    return -1;
  }
  return 0;
}

int failure_is_handled(struct queue *queue) {
  if (pthread_mutex_lock(&queue->lock) != 0)
    return -1;
  pthread_mutex_unlock(&queue->lock);
  if (pthread_mutex_trylock(&queue->lock))
    return 1;
  pthread_mutex_unlock(&queue->lock);
  return 0;
}

void released_twice(struct queue *queue) {
  pthread_mutex_lock(&queue->lock);
  if (queue->size == 0)
    pthread_mutex_unlock(&queue->lock);
  pthread_mutex_unlock(&queue->lock); // expected-warning {{is unlocked while it is not held}}
}

void two_readers(struct queue *queue) {
  pthread_rwlock_rdlock(&queue->index);
  pthread_rwlock_rdlock(&queue->index);
  pthread_rwlock_unlock(&queue->index);
  pthread_rwlock_unlock(&queue->index);
}

void destroyed(struct queue *queue) {
  pthread_mutex_destroy(&queue->lock);
  pthread_mutex_lock(&queue->lock); // expected-warning {{is used after it was destroyed}}
}
