// RUN: cvet verify -std=c++17 %s
#include <condition_variable>
#include <mutex>
#include <shared_mutex>

void work();

struct Table {
  std::mutex plain, other;
  std::recursive_mutex recursive;
  std::shared_mutex shared;
  std::condition_variable changed;
  bool is_ready;

  void two_guards() {
    std::lock_guard first(plain);
    std::lock_guard second(plain); // expected-warning {{'plain' is locked while this thread already holds it}}
  }

  void within_a_scoped_lock() {
    std::scoped_lock both(plain, other);
    std::unique_lock again(other); // expected-warning {{'other' is locked while}}
  }

  void recursively() {
    std::lock_guard first(recursive);
    std::unique_lock second(recursive);
  }

  void unlocked_between() {
    std::unique_lock first(plain);
    first.unlock();
    { std::lock_guard second(plain); }
    first.lock();
  }

  void unlocked_twice() {
    std::unique_lock lock(plain);
    lock.unlock();
    lock.unlock(); // expected-warning {{is unlocked while it is not held}}
  }

  void unlocked_behind_its_guard() {
    std::lock_guard guard(plain);
    plain.unlock();
  } // expected-warning {{is unlocked while it is not held}}

  void deferred_and_tried() {
    std::unique_lock first(plain, std::defer_lock), second(other, std::try_to_lock);
    if (!second)
      second.lock();
    first.lock();
  }

  void adopted() {
    std::lock(plain, other);
    std::lock_guard first(plain, std::adopt_lock), second(other, std::adopt_lock);
  }

  std::unique_lock<std::mutex> acquire() { return std::unique_lock(plain); }

  void handed_on() {
    auto lock = acquire();
    auto moved = std::move(lock);
    moved = {};
    std::lock_guard again(plain);
  }

  void held_through_a_result() {
    auto lock = acquire();
    std::lock_guard again(plain); // expected-warning {{already holds it}}
  }

  void wait() {
    std::unique_lock lock(plain);
    while (!is_ready)
      changed.wait(lock);
  }

  void one_call_after_another() {
    wait();
    adopted();
    adopted();
    wait();
  }

  void written_twice() {
    shared.lock();
    shared.lock(); // expected-warning {{already holds it}}
  }

  void upgraded() {
    std::shared_lock reader(shared);
    std::unique_lock writer(shared); // expected-warning {{already holds it}}
  }

  void read_while_writing() {
    std::lock_guard writer(shared);
    shared.lock_shared(); // expected-warning {{already holds it}}
  }

  void read_then_written() {
    { std::shared_lock reader(shared); }
    std::lock_guard writer(shared);
  }
};
