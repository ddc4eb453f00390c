#include <exception>
bool is_unwinding() { return std::uncaught_exception(); } // reported
int depth() { return std::uncaught_exceptions(); }
