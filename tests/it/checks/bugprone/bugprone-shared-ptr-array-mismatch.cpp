#include <memory>
std::shared_ptr<int> counts(new int[8]); // reported
std::shared_ptr<int[]> right(new int[8]);
std::shared_ptr<int> custom(new int[8], std::default_delete<int[]>());
