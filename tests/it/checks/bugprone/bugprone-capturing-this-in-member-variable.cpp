#include <functional>
struct Button { Button() : on_click([this] { clicks++; }) {} std::function<void()> on_click; int clicks; }; // reported
struct Fixed {
  Fixed() : on_click([this] { clicks++; }) {}
  Fixed(const Fixed &) = delete;
  Fixed &operator=(const Fixed &) = delete;
  std::function<void()> on_click;
  int clicks;
};
