// RUN: cvet verify -std=c++20 %s
// What declarations say about the lives of results.
#include <string>
#include <string_view>

const int &larger(const int &first [[clang::lifetimebound]], const int &second [[clang::lifetimebound]]);
std::string_view trimmed(std::string_view text [[clang::lifetimebound]]);
std::string_view label_for(std::string_view text);
void show(std::string_view);

struct Config {
  Config();
  const char *name() const [[clang::lifetimebound]];
  const char *kind() const;
};

int bound_to_a_temporary(int number) {
  const int &result = larger(number, 3); // expected-note {{bound to a temporary}}
  return result; // expected-warning {{cplusplus.InnerPointer}}
}

int used_in_time(int number) {
  int other = larger(number, 3);
  const int &result = larger(number, other);
  return result;
}

void view_of_a_temporary_string(int number) {
  std::string_view label = label_for(std::to_string(number));
  std::string_view digits = trimmed(std::to_string(number));
  show(label);
  show(digits); // expected-warning {{cplusplus.InnerPointer}}
}

const char *bound_to_a_local(bool wants_name) {
  Config config;
  if (wants_name)
    return config.name(); // expected-warning {{cplusplus.InnerPointer}}
  return config.kind();
}

char bound_to_deleted(Config *config) {
  const char *name = config->name();
  delete config;
  return *name; // expected-warning {{cplusplus.InnerPointer}}
}

template <class T> struct [[gsl::Owner(T)]] Buffer {
  Buffer();
  ~Buffer();
  T *data();
  const char *type_name() const;
};

struct [[gsl::Pointer(int)]] Cursor {
  Cursor(const Buffer<int> &);
  int read() const;
  void rebind(int *);
  int *at;
};

int pointer_into_an_owner() {
  const char *name = Buffer<int>().type_name();
  int *data = Buffer<int>().data();
  return *name + *data; // expected-warning {{cplusplus.InnerPointer}}
}

int cursor_of_a_temporary() {
  Cursor cursor = Buffer<int>();
  return cursor.read(); // expected-warning {{cplusplus.InnerPointer}}
}

int cursor_rebound(int *other) {
  Cursor cursor = Buffer<int>();
  cursor.rebind(other);
  return cursor.read();
}
