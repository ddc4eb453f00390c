#include <type_traits>
template <class T, class = std::enable_if<T::is_small>> void pack(T); // reported
template <class T, class = typename std::enable_if<T::is_small>::type> void send(T);
