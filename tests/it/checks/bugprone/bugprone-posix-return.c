#include <pthread.h>
int f(pthread_mutex_t *lock) {
  if (pthread_mutex_lock(lock) < 0) return 1; // reported
  if (pthread_mutex_lock(lock) == -1) return 1; // reported
  return pthread_mutex_unlock(lock) != 0;
}
