// RUN: cvet verify %s
#include <pthread.h>

struct queue {
  pthread_mutex_t head_lock, tail_lock;
  int length;
};
static pthread_mutex_t registry = PTHREAD_MUTEX_INITIALIZER, journal = PTHREAD_MUTEX_INITIALIZER,
                       gate = PTHREAD_MUTEX_INITIALIZER, cache = PTHREAD_MUTEX_INITIALIZER;

static void take(pthread_mutex_t *mutex) { pthread_mutex_lock(mutex); }
static void give(pthread_mutex_t *mutex) { pthread_mutex_unlock(mutex); }

void push(struct queue *queue) {
  pthread_mutex_lock(&queue->head_lock); // expected-note {{'head_lock' is locked first here}}
  pthread_mutex_lock(&queue->tail_lock);
  pthread_mutex_unlock(&queue->tail_lock);
  pthread_mutex_unlock(&queue->head_lock);
}

void pop(struct queue *queue) {
  take(&queue->tail_lock);
  take(&queue->head_lock); // expected-warning {{'head_lock' is locked while 'tail_lock' is held, but 'push'}}
  give(&queue->head_lock);
  give(&queue->tail_lock);
}

void backs_off(struct queue *queue) {
  take(&queue->tail_lock);
  if (pthread_mutex_trylock(&queue->head_lock) == 0)
    give(&queue->head_lock);
  give(&queue->tail_lock);
}

void one_after_the_other(struct queue *queue) {
  take(&queue->tail_lock);
  give(&queue->tail_lock);
  take(&queue->head_lock);
  give(&queue->head_lock);
}

static void log_change(void) {
  take(&journal);
  give(&journal);
}

void enrol(void) {
  take(&registry);
  log_change();
  give(&registry);
}

static void steps_aside(void) {
  give(&journal);
  enrol();
  take(&journal);
}

void replay(int is_late) {
  take(&journal);
  steps_aside();
  if (is_late) {
    take(&registry); // expected-warning {{but 'enrol' locks them in the opposite order}}
    give(&registry);
  }
  give(&journal);
}

void behind_a_gate(int is_reversed) {
  take(&gate);
  if (is_reversed) {
    take(&cache), take(&registry);
  } else {
    take(&registry), take(&cache);
  }
  give(&cache), give(&registry), give(&gate);
}
