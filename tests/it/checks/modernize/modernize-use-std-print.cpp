// Options: ReplacementPrintFunction=fmt::print PrintHeader=<cstdio>
#include <cstdio>
namespace fmt { template <class... T> void print(const char *, T...); }
void show(const char *name, int n) { std::printf("%s: %d%%\n", name, n); } // reported
int count() { return std::printf("x"); }
