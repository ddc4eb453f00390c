#include <memory>
struct Circle { Circle(int radius); };
void f(Circle *other) {
  auto shape = std::shared_ptr<Circle>(new Circle(1)); // reported
  shape.reset(new Circle(2)); // reported
  shape.reset(other);
}
