#include <vector>
int *start(std::vector<int> &all) { return &all[0]; } // reported
int *second(std::vector<int> &all) { return &all[1]; }
