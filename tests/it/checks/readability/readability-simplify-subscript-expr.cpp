#include <vector>
int at(std::vector<int> &all, int i) { return all.data()[i]; } // reported
int *start(std::vector<int> &all) { return all.data(); }
