#include <signal.h>
#include <stdio.h>
#include <unistd.h>
static void on_interrupt(int number) { printf("%d\n", number); } // reported
static void on_quit(int number) { write(2, "bye\n", 4); _exit(number); }
void f(void) { signal(SIGINT, on_interrupt); signal(SIGQUIT, on_quit); }
