#include <optional>
void show(std::optional<int>);
void f(std::optional<int> port, std::optional<short> small) {
  show(*port); // reported
  show(port.value()); // reported
  show(*small);
}
