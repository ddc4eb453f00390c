#include <algorithm>
#include <set>
#include <vector>
bool has(std::set<int> &ids, int id) { return std::find(ids.begin(), ids.end(), id) != ids.end(); } // reported
bool has(std::vector<int> &ids, int id) { return std::find(ids.begin(), ids.end(), id) != ids.end(); }
