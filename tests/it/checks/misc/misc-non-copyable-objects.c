#include <pthread.h>
#include <stdio.h>
void log_to(FILE file); // reported
void guard(pthread_mutex_t lock); // reported
pthread_mutex_t lock;
void write_to(FILE *file);
