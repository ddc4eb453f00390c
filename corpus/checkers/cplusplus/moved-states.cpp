// RUN: cvet verify -std=c++20 %s
// What may be done with an object that was moved from.
#include <future>
#include <memory>
#include <mutex>
#include <sstream>
#include <string>
#include <thread>

struct Page {
  Page();
  Page(Page &&);
  int lines;
  void start_over() { lines = 0; }
  void load();
  [[clang::reinitializes]] void recycle() const;
  int initial() { return lines; }
  int opened_count() const;
  bool is_blank() const;
};
void file(Page);

int refilled_by_methods(Page page) {
  file(std::move(page));
  page.start_over();
  file(std::move(page));
  page.load();
  file(std::move(page));
  page.recycle();
  file(std::move(page));
  return page.is_blank();
}

int method_that_writes_nothing(Page page) {
  file(std::move(page));
  return page.initial(); // expected-warning {{Method called on moved-from object 'page'}}
}

int const_method(Page page) {
  file(std::move(page));
  return page.opened_count(); // expected-warning {{Method called on moved-from object 'page'}}
}

bool specified_states(std::unique_ptr<int> unique, std::shared_ptr<int> shared,
                      std::unique_lock<std::mutex> lock, std::thread &&thread) {
  auto new_unique = std::move(unique);
  auto new_shared = std::move(shared);
  auto new_lock = std::move(lock);
  auto new_thread = std::move(thread);
  new_thread.join();
  auto copy = shared;
  return unique.get() == nullptr && shared.use_count() == 0 && !lock.owns_lock() &&
         thread.get_id() == std::thread::id();
}

void needs_a_state(std::future<int> result) {
  auto other = std::move(result);
  result.wait(); // expected-warning {{Method called on moved-from object 'result'}}
}

size_t reset_by_the_library(std::stringstream stream, std::string text) {
  auto new_stream = std::move(stream);
  auto new_text = std::move(text);
  stream.str("x");
  text.erase();
  return stream.str().size() + text.size();
}

void keep(int *);

void null_pointer_put_to_use(std::unique_ptr<int> value) {
  auto other = std::move(value);
  keep(value.get()); // expected-warning {{Method called on moved-from object 'value'}}
}
