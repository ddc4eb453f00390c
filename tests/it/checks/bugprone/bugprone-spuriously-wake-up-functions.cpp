#include <condition_variable>
void f(std::condition_variable &changed, std::unique_lock<std::mutex> &lock, bool &ready) {
  if (!ready) changed.wait(lock); // reported
  while (!ready) changed.wait(lock);
  if (!ready) changed.wait(lock, [&] { return ready; });
}
