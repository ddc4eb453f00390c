// RUN: cvet verify -std=c++17 %s
#include <mutex>

class Lock {
  std::mutex inner;

public:
  void take() { inner.lock(); }
  void give() { inner.unlock(); }
};

class Holder {
  Lock *held;

public:
  explicit Holder(Lock *lock) : held(lock) { lock->take(); }
  ~Holder() { held->give(); }
};

struct Store {
  std::mutex index, data;
  Lock readers, writers;

  void find() {
    std::lock_guard first(index);
    std::unique_lock second(data);
  }
  void both_at_once() { std::scoped_lock both(data, index); }
  void both_adopted() {
    std::lock(data, index);
    std::lock_guard first(data, std::adopt_lock), second(index, std::adopt_lock);
  }
  void released_early() {
    std::unique_lock first(data);
    first.unlock();
    std::lock_guard second(index);
  }
  void compact() {
    std::scoped_lock first(data);
    std::scoped_lock second(index); // expected-warning {{but 'Store::find' locks them}}
  }

  void read() { Holder first(&readers), second(&writers); }
  void in_turn() {
    { Holder first(&writers); }
    Holder second(&readers);
  }
  void write() { Holder first(&writers), second(&readers); } // expected-warning {{unix.LockOrder}}
};
