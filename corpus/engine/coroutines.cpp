// RUN: cvet verify -std=c++20 %s
// Other code runs while a coroutine is suspended, but its own variables keep their values.
#include <coroutine>
#include <memory>

struct Task {
  struct promise_type {
    Task get_return_object();
    std::suspend_always initial_suspend();
    std::suspend_always final_suspend() noexcept;
    std::suspend_always yield_value(int);
    void return_value(int);
    void unhandled_exception();
  };
};

struct Read {
  int *into;
  bool await_ready() { return false; }
  void await_suspend(std::coroutine_handle<>);
  void await_resume() {}
};

int waiting;

Task keeps_locals(int total) {
  int count = 0;
  co_yield 1;
  co_return total / count; // expected-warning {{Division by zero}}
}

Task is_filled() {
  int length;
  co_await Read{&length};
  co_return length;
}

Task sees_changes(int *shared, int &named) {
  *shared = named = waiting = 0;
  co_await Read{};
  co_return 1 / *shared + 1 / named + 1 / waiting;
}

Task leaks(bool early) {
  int *block = new int(1);
  co_await Read{};
  if (early)
    co_return 0; // expected-warning {{leak}}
  delete block;
  co_return 1;
}

Task clears(int &count) {
  count = 0;
  co_return 0;
}

// The call does not run the body.
int starts(int total) {
  int count = 1;
  Task later = clears(count);
  return total / count;
}
