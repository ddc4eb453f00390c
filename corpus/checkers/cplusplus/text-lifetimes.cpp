// RUN: cvet verify -std=c++20 %s
// Pointers into strings and views of them.
#include <algorithm>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <iostream>
#include <memory>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

void show(const char *);
void show_view(std::string_view);
std::string make_text();
void use(int);

struct Person {
  std::string name;

  const std::string &get() const { return name; }

  std::string copy() const { return name; }

  const char *raw() const { return name.c_str(); }

  std::string_view view() const { return name; }

  void rename(const std::string &to) { name = to; }
};

Person make_person();

void stream_result() {
  std::ostringstream out;
  out << 1;
  const char *text = out.str().c_str();
  show(text); // expected-warning {{cplusplus.InnerPointer}}
}

void stream_result_at_once() {
  std::ostringstream out;
  out << 1;
  show(out.str().c_str());
}

void path_string(const std::filesystem::path &path) {
  const char *text = path.string().c_str();
  show(text); // expected-warning {{cplusplus.InnerPointer}}
}

char view_of_sum(const std::string &a) {
  std::string_view view = a + "x";
  return view[0]; // expected-warning {{cplusplus.InnerPointer}}
}

char view_of_substr(const std::string &a) {
  std::string_view view = a.substr(1);
  return view.front(); // expected-warning {{cplusplus.InnerPointer}}
}

char view_of_view_substr(const std::string &a) {
  std::string_view view = std::string_view(a).substr(1);
  return view.front();
}

std::string_view returns_view_of_local() {
  std::string text = make_text();
  return text; // expected-warning {{cplusplus.InnerPointer}}
}

std::string_view returns_view_of_parameter(std::string text) { return text; } // expected-warning {{cplusplus.InnerPointer}}

const char *returns_buffer_of_parameter(std::string text) { return text.c_str(); } // expected-warning {{cplusplus.InnerPointer}}

std::string_view returns_view_of_reference(const std::string &text) { return text; }

const char *returns_static() {
  static std::string text = make_text();
  return text.c_str();
}

void getter_by_value(const Person &person) {
  const char *text = person.copy().c_str();
  show(text); // expected-warning {{cplusplus.InnerPointer}}
}

void getter_by_reference(const Person &person) {
  const char *text = person.get().c_str();
  show(text);
}

void getter_of_temporary() {
  const char *text = make_person().raw();
  show(text); // expected-warning {{cplusplus.InnerPointer}}
}

size_t reference_into_temporary() {
  const std::string &name = make_person().get();
  return name.size(); // expected-warning {{core.StackAddressEscape}}
}

size_t member_extends_temporary() {
  const std::string &name = make_person().name;
  return name.size();
}

void renamed(Person &person) {
  const char *old = person.raw();
  person.rename("x");
  show(old); // expected-warning {{cplusplus.InnerPointer}}
}

void renamed_view(Person &person) {
  auto old = person.view();
  person.rename("x");
  std::cout << old; // expected-warning {{cplusplus.InnerPointer}}
}

void conditional_makes_copy(const std::string &name, bool use) {
  std::string_view view = use ? name : "none";
  show_view(view); // expected-warning {{cplusplus.InnerPointer}}
}

void conditional_of_views(const std::string &name, bool use) {
  std::string_view view = use ? std::string_view(name) : "none";
  show_view(view);
}

void assigned_view() {
  std::string_view view;
  {
    std::string text = make_text();
    view = text;
  }
  show_view(view); // expected-warning {{cplusplus.InnerPointer}}
}

void copied_to_string() {
  std::string_view view = make_text();
  std::string copy(view); // expected-warning {{cplusplus.InnerPointer}}
}

bool compared_view() {
  std::string_view view = make_text();
  return view == "a"; // expected-warning {{cplusplus.InnerPointer}}
}

void printed() {
  const char *text = make_text().c_str();
  std::printf("%s", text); // expected-warning {{cplusplus.InnerPointer}}
}

void streamed() {
  const char *text = make_text().c_str();
  std::cout << text; // expected-warning {{cplusplus.InnerPointer}}
}

int looped_view() {
  std::string_view view = make_text();
  int sum = 0;
  for (char c : view) // expected-warning {{cplusplus.InnerPointer}}
    sum += c;
  return sum;
}

void appended_in_loop(std::string &text) {
  for (char c : text) // expected-warning {{cplusplus.InnerPointer}}
    if (c == 'a')
      text += 'b';
}

void erased_in_loop(std::string &text) {
  for (auto at = text.begin(); at != text.end();)
    if (*at == ' ')
      at = text.erase(at);
    else
      ++at;
}

void appends_own_buffer(std::string &text) {
  text.append(text.c_str());
  text = text.c_str() + 1;
}

void filled_after_resize(std::string &text) {
  text.resize(10);
  char *start = &text[0];
  std::memset(start, 0, 10);
  text.resize(std::strlen(start));
}

void filled_before_resize(std::string &text) {
  char *start = &text[0];
  text.resize(10);
  std::memset(start, 0, 10); // expected-warning {{cplusplus.InnerPointer}}
}

void read_line(std::istream &in) {
  std::string line;
  std::getline(in, line);
  std::string_view first = line;
  std::getline(in, line);
  show_view(first); // expected-warning {{cplusplus.InnerPointer}}
}

void read_word(std::istream &in) {
  std::string word;
  in >> word;
  const char *first = word.c_str();
  in >> word;
  show(first); // expected-warning {{cplusplus.InnerPointer}}
}

void each_line(std::istream &in) {
  std::string line;
  while (std::getline(in, line))
    show(line.c_str());
}

void previous_line(std::istream &in) {
  std::string line;
  const char *previous = nullptr;
  while (std::getline(in, line)) {
    if (previous)
      show(previous); // expected-possible {{cplusplus.InnerPointer}}
    previous = line.c_str();
  }
}

static std::string_view trim(std::string_view view) {
  while (!view.empty() && view.front() == ' ')
    view.remove_prefix(1);
  return view;
}

void trimmed_temporary() {
  auto view = trim(make_text());
  show_view(view); // expected-possible {{cplusplus.InnerPointer}}
}

void trimmed_at_once() { show_view(trim(make_text())); }

static const std::string &longer(const std::string &a, const std::string &b) {
  return a.size() > b.size() ? a : b;
}

size_t reference_through_call() {
  const std::string &result = longer("a", "bc");
  return result.size(); // expected-warning {{core.StackAddressEscape}}
}

int minimum_of_temporaries(int n) {
  const int &least = std::min(n + 1, 5);
  return least; // expected-warning {{core.StackAddressEscape}}
}

struct Token {
  std::string_view text;
  int kind;
};

Token token_of_local() {
  std::string text = make_text();
  return {text, 1}; // expected-warning {{cplusplus.InnerPointer}}
}

struct Parser {
  explicit Parser(const std::string &source) : source(source) {}

  char peek() const { return source[0]; } // expected-warning {{core.StackAddressEscape}}

  const std::string &source;
};

char parser_of_temporary() {
  Parser parser("text");
  return parser.peek();
}

struct Label {
  explicit Label(std::string text) : view(text) {}

  char first() const { return view[0]; } // expected-warning {{cplusplus.InnerPointer}}

  std::string_view view;
};

char label_of_parameter() {
  Label label("abc");
  return label.first();
}

std::optional<std::string_view> optional_view() {
  std::string text = make_text();
  return std::string_view(text); // expected-warning {{cplusplus.InnerPointer}}
}

std::pair<std::string_view, int> pair_with_view() {
  std::string text = make_text();
  return {text, 1}; // expected-warning {{cplusplus.InnerPointer}}
}

std::vector<std::string_view> views_of_local() {
  std::string text = make_text();
  std::vector<std::string_view> parts;
  parts.push_back(text);
  return parts; // expected-warning {{cplusplus.InnerPointer}}
}

void wide(std::wstring &text) {
  const wchar_t *start = text.c_str();
  text.clear();
  std::wcout << start; // expected-warning {{cplusplus.InnerPointer}}
}

void optional_value_or(const std::optional<std::string> &name) {
  std::string_view view = name.value_or("none");
  show_view(view); // expected-warning {{cplusplus.InnerPointer}}
}

std::optional<std::string> find_name();

void optional_temporary() {
  const char *text = find_name()->c_str();
  show(text); // expected-warning {{cplusplus.InnerPointer}}
}

void moved_into_vector(std::vector<std::string> &all) {
  std::string text = make_text();
  const char *start = text.c_str();
  all.push_back(std::move(text));
  show(start); // expected-warning {{cplusplus.InnerPointer}}
}

void copied_into_vector(std::vector<std::string> &all) {
  std::string text = make_text();
  const char *start = text.c_str();
  all.push_back(text);
  show(start);
}

void argument_vector(int count) {
  std::vector<const char *> arguments;
  for (int i = 0; i < count; ++i)
    arguments.push_back(std::to_string(i).c_str());
  if (!arguments.empty())
    show(arguments[0]); // expected-possible {{cplusplus.InnerPointer}}
}

template <class T> const char *describe(T value) { return std::to_string(value).c_str(); } // expected-warning {{cplusplus.InnerPointer}}

void described() { show(describe(1)); }

void thrown_and_caught() {
  const char *text = nullptr;
  try {
    std::string local = make_text();
    text = local.c_str();
    throw 1;
  } catch (int) {
    show(text); // expected-warning {{cplusplus.InnerPointer}}
  }
}

void owned_string() {
  auto owner = std::make_unique<std::string>("abc");
  const char *text = owner->c_str();
  owner.reset();
  show(text); // expected-warning {{cplusplus.InnerPointer}}
}

void owned_person() {
  auto owner = std::make_unique<Person>();
  const char *text = owner->raw();
  owner.reset();
  show(text); // expected-warning {{cplusplus.InnerPointer}}
}
