char *aligned(char *p) { return (char *)((unsigned long)p & ~7ul); } // reported
char *port(void) { return (char *)0x1000; }
