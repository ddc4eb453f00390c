#include <stdio.h> // reported
#include <stdbool.h> // reported
#include <unistd.h>
