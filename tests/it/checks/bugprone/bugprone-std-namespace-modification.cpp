#include <functional>
struct Key {};
namespace std { int counter; } // reported
namespace std { template <> struct hash<Key> { size_t operator()(Key) const; }; }
