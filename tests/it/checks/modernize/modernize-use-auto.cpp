#include <vector>
struct Widget {};
void f(std::vector<int> &all, void *data) {
  Widget *made = new Widget; // reported
  Widget *cast = static_cast<Widget *>(data); // reported
  std::vector<int>::iterator first = all.begin(); // reported
  std::vector<int>::const_iterator converted = all.begin();
  int *small = new int;
}
