// RUN: cvet verify -std=c++20 %s
#include <coroutine>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

template <class Result, class Start> struct Promise {
  Result get_return_object();
  Start initial_suspend();
  std::suspend_never final_suspend() noexcept;
  void return_void();
  void unhandled_exception();
};
struct Task : std::suspend_always {
  using promise_type = Promise<Task, std::suspend_always>;
  std::coroutine_handle<> handle;
};
struct Detached { using promise_type = Promise<Detached, std::suspend_never>; };

std::suspend_always ready();
void print(std::string_view);
void wait_for(Task);

Task by_reference(const std::string &name) { print(name); co_return; }
Task by_view(std::string_view name) { print(name); co_return; }
Task by_value(std::string name) { print(name); co_return; }
Detached early(const std::string &name) { print(name); co_await ready(); }
Detached late(const std::string &name) { co_await ready(); print(name); }

Task temporaries(std::string kept, std::string_view view, std::vector<Task> &all) {
  Task first = by_reference("a"); // expected-warning {{uses 'name' after this temporary is destroyed}}
  Task second = by_view(kept + "b"); // expected-warning {{bugprone-dangling-coroutine}}
  all.push_back(by_reference("c")); // expected-warning {{bugprone-dangling-coroutine}}
  late("d"); // expected-warning {{bugprone-dangling-coroutine}}
  early("e");
  Task fine[] = {by_reference(kept), by_value("f")};
  Task literal = by_view("g"), copied = by_view(view.substr(1));
  wait_for(by_reference("h"));
  co_await by_reference("i");
}

Task returns_over_local(std::string name) {
  return by_reference(name); // expected-warning {{after 'name' is destroyed}}
}
Task passes_on(const std::string &name) { return by_reference(name); }
Task passes_view(std::string_view name) { return by_view(name); }

void lambdas(std::string name) {
  Task gone = [name]() -> Task { print(name); co_return; }(); // expected-warning {{uses its captures}}
  Task passed = [](std::string own) -> Task { print(own); co_return; }(name);
  auto closure = [name]() -> Task { print(name); co_return; };
  Task kept = closure();
}

std::mutex mutex;

Task holds() {
  std::lock_guard guard(mutex);
  co_await ready(); // expected-warning {{suspended while 'guard' holds a lock}}
}

Task lets_go() {
  { std::lock_guard guard(mutex); }
  co_await ready();
  std::unique_lock lock(mutex);
  lock.unlock();
  co_await ready();
  std::unique_lock later(mutex, std::defer_lock);
  co_await ready();
}
