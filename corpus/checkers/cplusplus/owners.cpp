// RUN: cvet verify -std=c++17 %s
#include <cstdio>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

struct Job {
  int id = 0;
};
void adopt(Job *);
void keep(const std::shared_ptr<Job> &);
void fill(std::unique_ptr<Job> &);

int never_set(bool wanted) {
  std::unique_ptr<Job> job;
  if (wanted)
    job = std::make_unique<Job>();
  return job->id; // expected-warning {{Dereference of null smart pointer 'job'}}
}

int set_elsewhere() {
  std::unique_ptr<Job> job;
  fill(job);
  return job->id;
}

int tested_the_wrong_way(const std::shared_ptr<Job> &job) {
  if (job != nullptr)
    return 0;
  return job->id; // expected-warning {{cplusplus.SmartPtr}}
}

static bool is_set(const std::shared_ptr<Job> &job) {
  if (!job)
    return false;
  return true;
}

int tested_only_in_a_callee(const std::shared_ptr<Job> &job) {
  is_set(job);
  return job->id;
}

int borrowed_past_scope() {
  Job *borrowed;
  {
    auto job = std::make_unique<Job>();
    borrowed = job.get();
  }
  return borrowed->id; // expected-warning {{cplusplus.NewDelete}}
}

int borrowed_past_assignment(std::unique_ptr<Job> &job) {
  Job &borrowed = *job;
  job = nullptr;
  return borrowed.id; // expected-warning {{cplusplus.NewDelete}}
}

int borrowed_across_a_move(std::vector<std::unique_ptr<Job>> &all) {
  auto job = std::make_unique<Job>();
  Job *borrowed = job.get();
  auto next = std::move(job);
  all.push_back(std::move(next));
  return borrowed->id;
}

int released_and_lost() {
  auto job = std::make_unique<Job>();
  Job *raw = job.release();
  return raw->id; // expected-warning {{cplusplus.NewDeleteLeaks}}
}

void released_and_adopted() { adopt(std::make_unique<Job>().release()); }

void deleted_behind_its_back() {
  std::unique_ptr<Job> job(new Job);
  delete job.get();
} // expected-warning {{cplusplus.NewDelete}}

void array_in_single_owner() {
  std::unique_ptr<int> numbers(new int[4]);
} // expected-warning {{unix.MismatchedDeallocator}}

void custom_deleter() {
  std::unique_ptr<FILE, int (*)(FILE *)> file(std::fopen("notes", "r"), std::fclose);
  std::unique_ptr<int[]> numbers(new int[4]);
}

int last_owner_gone() {
  auto first = std::make_shared<Job>();
  auto second = first;
  Job *borrowed = first.get();
  first.reset();
  int id = borrowed->id;
  second.reset();
  return id + borrowed->id; // expected-warning {{cplusplus.NewDelete}}
}

int owner_may_remain() {
  auto job = std::make_shared<Job>();
  Job *borrowed = job.get();
  keep(job);
  job.reset();
  return borrowed->id;
}

static std::optional<int> half(int number) {
  if (number % 2)
    return std::nullopt;
  return number / 2;
}

int empty_optional(int number) {
  std::optional<int> result;
  if (number > 0)
    result = number;
  return *result; // expected-warning {{Dereference of empty optional 'result'}}
}

int tested_optional(int number) {
  auto result = half(number);
  if (result != std::nullopt)
    return *result;
  return result.value_or(0);
}

size_t optional_after_reset(std::optional<std::string> name) {
  name.reset();
  return name->size(); // expected-warning {{cplusplus.Optional}}
}

std::function<int()> returned_capture(int start) {
  return [&] { return start++; }; // expected-warning {{dangling reference to local variable 'start'}}
}

std::function<int()> returned_copy(int start) {
  return [=] { return start; };
}

int called_after_scope() {
  std::function<int()> read;
  {
    int level = 3;
    read = [&level] { return level; }; // expected-warning {{core.StackAddressEscape}}
  }
  return read();
}

int capture_changed_by_the_call() {
  int divisor = 0;
  std::function<void()> prepare = [&] { divisor = 2; };
  divisor = 0;
  prepare();
  return 10 / divisor;
}
