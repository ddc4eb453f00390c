#include <new>
int *make() noexcept { return new int; } // reported
int *attempt() noexcept { return new (std::nothrow) int; }
int *handled() noexcept { try { return new int; } catch (const std::bad_alloc &) { return nullptr; } }
