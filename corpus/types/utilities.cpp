// -std=c++17
// Smart pointers, function wrappers, sum and product types, clocks and threads.
#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>
#include <tuple>
#include <variant>

#include "same.h"

using namespace std::chrono_literals;

struct Shape : std::enable_shared_from_this<Shape> {
  virtual ~Shape() = default;
  virtual double area() const = 0;
};
struct Square final : Shape {
  explicit Square(double side) : side(side) {}
  double area() const override { return side * side; }
  double side;
};

template <class... Cases> struct Overloaded : Cases... { using Cases::operator()...; };
template <class... Cases> Overloaded(Cases...) -> Overloaded<Cases...>;

std::optional<std::unique_ptr<Shape>> parse(std::variant<std::monostate, int, double> input) {
  auto side = std::visit(Overloaded{[](std::monostate) { return 0.0; }, [](auto n) { return n * 1.0; }}, input);
  static_assert(HAS_TYPE(side, double) && HAS_TYPE(std::get_if<int>(&input), int *));
  if (side <= 0) return std::nullopt;
  return std::make_unique<Square>(side);
}

int main() {
  std::shared_ptr<Shape> shape = parse(2).value_or(nullptr);
  std::weak_ptr weak = shape;
  auto square = std::dynamic_pointer_cast<Square>(weak.lock());
  static_assert(HAS_TYPE(weak, std::weak_ptr<Shape>) && HAS_TYPE(*square, Square &));
  static_assert(HAS_TYPE(std::make_shared<Square>(1)->shared_from_this(), std::shared_ptr<Shape>));

  std::function<double(const Shape &)> measure = &Shape::area;
  std::function scale = [&](int times) { return times * measure(*shape); };
  auto doubled = std::bind(scale, 2);
  static_assert(HAS_TYPE(scale, std::function<double(int)>) && HAS_TYPE(doubled(), double));
  static_assert(HAS_TYPE(std::invoke(&Square::side, square), double &));

  int count = 0;
  auto row = std::tuple_cat(std::make_tuple('a', std::ref(count)), std::pair{1.f, "b"});
  static_assert(HAS_TYPE(row, std::tuple<char, int &, float, const char *>));
  std::tie(std::ignore, count) = std::tuple{1, 2};

  std::mutex mutex;
  std::atomic<int> rounds{0};
  auto start = std::chrono::steady_clock::now();
  std::thread worker([&](int step) {
    std::scoped_lock lock(mutex);
    static_assert(HAS_TYPE(lock, std::scoped_lock<std::mutex>) && HAS_TYPE(rounds += step, int));
    std::this_thread::sleep_for(step * 1ms);
  }, 3);
  worker.join();
  static_assert(HAS_TYPE(std::chrono::steady_clock::now() - start, std::chrono::nanoseconds));
  return doubled() > 0 && std::chrono::steady_clock::now() < start + 1s;
}

static_assert(1min + 30s == 90'000ms && HAS_TYPE(1h - 1ms, std::chrono::milliseconds));
static_assert(std::apply([](auto... n) { return (n + ...); }, std::tuple{1, 2, 3}) == 6);
static_assert(std::tuple{1, 'b'} < std::tuple{1, 'c'} && std::optional{3} > 2 && !std::optional<int>());
static_assert(std::variant<char, long, const char *>(1).index() == 1);
static_assert(std::is_trivially_copyable_v<std::variant<int, char>> && sizeof(std::optional<int>) == 8);
static_assert(!std::is_copy_constructible_v<std::optional<std::unique_ptr<int>>>);
static_assert(sizeof(std::unique_ptr<int>) == sizeof(int *) && !std::is_convertible_v<int *, std::unique_ptr<int>>);
static_assert(!std::is_constructible_v<std::function<int()>, void (*)()>);
