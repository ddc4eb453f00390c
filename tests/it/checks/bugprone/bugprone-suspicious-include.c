#ifndef AGAIN
#define AGAIN
#include "bugprone-suspicious-include.c" // reported
#include <stddef.h>
#endif
