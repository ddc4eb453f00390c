#include <stddef.h>
#include <assert.h>
#include <stddef.h> // reported
#define NDEBUG
#include <assert.h>
