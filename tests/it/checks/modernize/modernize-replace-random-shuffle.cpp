// Flags: -std=c++11
#include <algorithm>
#include <vector>
void mix(std::vector<int> &cards) { std::random_shuffle(cards.begin(), cards.end()); } // reported
void sort(std::vector<int> &cards) { std::sort(cards.begin(), cards.end()); }
