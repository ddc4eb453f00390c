// RUN: cvet verify -std=c++20 --enable cppcoreguidelines-avoid-reference-coroutine-parameters --enable cppcoreguidelines-avoid-capturing-lambda-coroutines %s
#include <coroutine>

struct Task {
  struct promise_type {
    Task get_return_object();
    std::suspend_always initial_suspend();
    std::suspend_always final_suspend() noexcept;
    void return_value(int);
    void unhandled_exception();
  };
};

Task by_reference(int copied, int &named) { co_return copied + named; } // expected-warning {{reference may dangle}}
Task forwards(int &named) { return by_reference(1, named); }

void lambdas(int n) {
  auto captures = [n]() -> Task { co_return n; }; // expected-warning {{captures may be gone}}
  auto takes = [](int own) -> Task { co_return own; };
  auto plain = [n] { return n; };
}
