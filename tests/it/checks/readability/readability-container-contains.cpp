// Flags: -std=c++20
#include <set>
bool has(std::set<int> &ids, int id) { return ids.count(id) > 0; } // reported
bool lacks(std::set<int> &ids, int id) { return ids.find(id) == ids.end(); } // reported
bool finds(std::set<int> &ids, int id) { return ids.find(id) != ids.end(); } // reported
int often(std::multiset<int> &ids, int id) { return ids.count(id); }
