#include <type_traits>
struct Name { template <class T> Name(T &&text) {} }; // reported
struct Id { template <class T, class = std::enable_if_t<std::is_integral<T>::value>> Id(T &&n) {} };
struct Pair { template <class T> Pair(T &&first, int second) {} };
