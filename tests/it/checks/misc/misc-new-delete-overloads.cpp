#include <cstddef>
struct Pooled { void *operator new(std::size_t); }; // reported
struct Paired { void *operator new(std::size_t); void operator delete(void *); };
