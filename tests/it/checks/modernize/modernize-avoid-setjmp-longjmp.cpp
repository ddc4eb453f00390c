#include <csetjmp>
std::jmp_buf top;
void fail() { std::longjmp(top, 1); } // reported
bool run() { return setjmp(top) == 0; } // reported
