// RUN: cvet verify -std=c++23 %s
// Objects that hold one of several things, or nothing.
#include <any>
#include <expected>
#include <functional>
#include <string>
#include <variant>

using Setting = std::variant<int, std::string>;
void show(const char *);

int wrong_alternative() {
  Setting setting = std::string("on"); // expected-note {{The variant holds}}
  return std::get<int>(setting); // expected-warning {{the variant 'setting' does not hold 'int'}}
}

int tested_for_the_other(const Setting &setting) {
  if (std::holds_alternative<std::string>(setting))
    return std::get<0>(setting); // expected-warning {{core.StdVariant}}
  return std::get<int>(setting);
}

int exception_is_expected() {
  Setting setting;
  try {
    return std::get<std::string>(setting).size();
  } catch (const std::bad_variant_access &) {
    return 0;
  }
}

int converted_value() {
  Setting setting = "on";
  return std::get<std::string>(setting).size();
}

int value_is_followed() {
  Setting setting = 0, copy = setting;
  if (copy.index() != 0)
    return *static_cast<int *>(nullptr);
  return 10 / std::get<int>(setting); // expected-warning {{Division by zero}}
}

int null_from_get_if() {
  Setting setting = 1;
  return std::get_if<std::string>(&setting)->size(); // expected-warning {{null}}
}

int get_if_agrees_with_get(Setting &setting) {
  if (std::get_if<std::string>(&setting))
    return std::get<int>(setting); // expected-warning {{core.StdVariant}}
  return *std::get_if<int>(&setting);
}

void alternative_replaced(Setting &setting) {
  const char *text = std::get<std::string>(setting).c_str();
  setting = 3;
  show(text); // expected-warning {{cplusplus.InnerPointer}}
}

long no_conversion() {
  std::any limit = 5;
  return std::any_cast<int>(limit) + std::any_cast<long>(limit); // expected-warning {{does not hold 'long'}}
}

int null_from_any_cast() {
  std::any limit;
  return *std::any_cast<int>(&limit); // expected-warning {{null pointer}}
}

int contents_replaced(std::any &limit) {
  int *number = std::any_cast<int>(&limit);
  if (!number)
    return 0;
  limit = 2.5;
  return *number; // expected-warning {{cplusplus.InnerPointer}}
}

size_t decayed_and_copied(const std::any &other) {
  std::any name = "a", copy = other;
  show(std::any_cast<const char *>(name));
  return std::any_cast<std::string &>(copy).size();
}

std::expected<int, std::string> parse(const char *);

int value_of_an_error(const char *text) {
  auto number = parse(text);
  if (!number)
    return *number; // expected-warning {{Dereference of 'number', which holds an error}}
  return *number;
}

size_t error_of_a_value() {
  std::expected<int, std::string> number;
  return number.error().size(); // expected-warning {{error of 'number', which holds a value}}
}

size_t error_of_an_error() {
  std::expected<void, std::string> done = std::unexpected<std::string>("no");
  return done.has_value() ? *static_cast<int *>(nullptr) : done.error().size();
}

void never_set() {
  std::function<void()> done;
  done(); // expected-warning {{Call of an empty 'std::function' 'done'}}
}

void tested_the_wrong_way(const std::function<void()> &done) {
  if (done != nullptr)
    done();
  else
    done(); // expected-warning {{cplusplus.EmptyFunction}}
}

static int zero(int) { return 0; }

int plain_function_is_run() {
  std::function<int(int)> first = zero, second = &zero;
  return 10 / (first(1) + second(2)); // expected-warning {{Division by zero}}
}
