// -std=c++20
// The promise and the awaiter give `co_await` and `co_yield` their types.
#include <coroutine>
#include <type_traits>

template <class T> struct awaiter : std::suspend_always { T await_resume(); };
struct by_member { awaiter<int &> operator co_await() &; awaiter<char> operator co_await() &&; };
struct by_function {};
awaiter<long> operator co_await(by_function);

struct defaults {
  std::suspend_never initial_suspend();
  std::suspend_always final_suspend() noexcept;
  void unhandled_exception();
};
struct only_moves { only_moves(); only_moves(only_moves &&); };
template <class T> struct task {
  struct promise_type : defaults {
    task get_return_object();
    awaiter<double> yield_value(T);
    void return_value(T);
  };
};
struct job {};
template <class... Rest> struct std::coroutine_traits<job, int, Rest...> {
  struct promise_type : defaults {
    promise_type(int &, Rest &...);
    job get_return_object();
    template <class T> awaiter<T *> await_transform(T);
    void return_void();
  };
};

template <class Wanted, class T> void is(T &&) { static_assert(std::is_same_v<Wanted, T>); }

task<int> awaits(by_member named) {
  is<int &>(co_await named);
  is<char>(co_await by_member());
  is<long>(co_await by_function());
  is<double>(co_yield {});
  co_return {};
}
task<only_moves> moves() { only_moves local; co_return local; }
job transforms(int, char) { is<float *>(co_await 1.0f); co_return is<int>(1); }
auto closure = [](auto value) -> task<decltype(value)> { co_return value; };
static_assert(std::is_same_v<decltype(closure(1)), task<int>>);
task<long> used = closure(1L);
