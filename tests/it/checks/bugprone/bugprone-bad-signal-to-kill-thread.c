#include <pthread.h>
#include <signal.h>
void stop(pthread_t thread) { pthread_kill(thread, SIGTERM); } // reported
void wake(pthread_t thread) { pthread_kill(thread, SIGUSR1); }
