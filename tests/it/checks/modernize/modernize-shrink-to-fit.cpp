#include <vector>
void trim(std::vector<int> &all) { std::vector<int>(all).swap(all); } // reported
void clear(std::vector<int> &all) { std::vector<int>().swap(all); }
