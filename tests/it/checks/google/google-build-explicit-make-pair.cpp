#include <utility>
std::pair<int, int> origin = std::make_pair<int, int>(0, 0); // reported
std::pair<long, int> wide = std::make_pair<long, int>(0, 0); // reported
std::pair<int, int> unit = std::make_pair(1, 1);
