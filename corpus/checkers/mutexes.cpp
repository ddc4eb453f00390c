#include <mutex>

struct Counter {
  std::mutex plain;
  std::recursive_mutex recursive;
  int count;

  void twice() {
    plain.lock();
    std::lock_guard<std::mutex> guard(plain); // expected-warning {{already holds it}}
  }

  void recursively() {
    recursive.lock();
    recursive.lock();
    recursive.unlock();
    recursive.unlock();
  }

  bool take() {
    plain.lock();
    if (count == 0)
      return false; // expected-warning {{is still locked at this return}}
    --count;
    plain.unlock();
    return true;
  }

  void one_after_another() {
    { std::lock_guard<std::mutex> guard(plain); }
    plain.lock();
    std::lock_guard<std::mutex> guard(plain, std::adopt_lock);
  }
};
