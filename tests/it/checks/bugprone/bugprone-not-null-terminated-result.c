#include <string.h>
void copy(char *to, const char *from) { memcpy(to, from, strlen(from)); } // reported
void whole(char *to, const char *from) { memcpy(to, from, strlen(from) + 1); }
void ended(char *to, const char *from) { size_t n = strlen(from); memcpy(to, from, n); to[n] = '\0'; }
int starts(const char *a, const char *b) { return strncmp(a, b, strlen(b) + 1); } // reported
