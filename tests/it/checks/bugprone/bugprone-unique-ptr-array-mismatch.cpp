#include <memory>
std::unique_ptr<int> counts(new int[8]); // reported
std::unique_ptr<int[]> right(new int[8]);
std::unique_ptr<int> single(new int(8));
