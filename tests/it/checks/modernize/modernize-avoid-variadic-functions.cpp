void trace(const char *format, ...) {} // reported
void declared(const char *format, ...);
extern "C" void for_c(const char *format, ...) {}
