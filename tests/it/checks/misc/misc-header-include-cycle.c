#ifndef AGAIN
#define AGAIN
#include "misc-header-include-cycle.c" // reported
#include <stddef.h>
#endif
