#define RED 1 // reported
#define BLUE (1 << 2) // reported

#define NAME "a"

#define LEVEL 2
#if LEVEL > 1
#endif
