// RUN: cvet verify -std=c++17 %s
#include <istream>
#include <string>
#include <string_view>
#include <utility>

void show(const char *);
void show(const wchar_t *);
void show(std::string_view);
void edit(std::string &);
void inspect(const std::string &);

void after_scope() {
  const char *text;
  {
    std::string name = "short";
    text = name.c_str(); // expected-note {{Pointer to inner buffer of 'std::string' obtained here}}
  } // expected-note {{Inner buffer of 'std::string' deallocated by call to destructor}}
  show(text); // expected-warning {{Inner pointer of container used after re/deallocation}}
}

void after_append(std::wstring &name) {
  const wchar_t *text = name.data(); // expected-note {{of 'std::wstring' obtained here}}
  name += L"!"; // expected-note {{reallocated by call to 'operator+='}}
  show(text); // expected-warning {{cplusplus.InnerPointer}}
}

void accessors_keep_the_buffer(std::string &name) {
  const char *text = name.c_str();
  name[0] = name.at(1);
  name.front() = name.back();
  *name.begin() = *name.rbegin();
  *name.data() = name.end() == name.begin();
  inspect(name);
  show(text);
}

void fetched_again(std::string &name) {
  const char *text = name.c_str();
  show(text);
  name.clear();
  text = name.c_str();
  show(text);
}

char reference_to_character(std::string name) {
  char &first = name[0];
  name.push_back('x');
  return first; // expected-warning {{cplusplus.InnerPointer}}
}

char iterator_after_insert(std::string name) {
  auto at = name.begin();
  name.insert(0, "prefix");
  return *at; // expected-warning {{cplusplus.InnerPointer}}
}

void iterator_from_erase(std::string &name) {
  for (auto at = name.begin(); at != name.end();)
    at = *at == ' ' ? name.erase(at) : at + 1;
}

void read_by_getline(std::istream &in, std::string &line) {
  const char *previous = line.c_str();
  std::getline(in, line); // expected-note {{reallocated by call to 'getline'}}
  show(previous); // expected-warning {{cplusplus.InnerPointer}}
}

void given_to_unknown_code(std::string &line) {
  const char *previous = line.c_str();
  edit(line);
  show(previous);
}

void copied_into_a_pair(std::string &line) {
  const char *text = line.c_str();
  auto numbered = std::make_pair(line, 1);
  show(text);
}

const char *of_temporary(int n) {
  return std::to_string(n).c_str(); // expected-warning {{cplusplus.InnerPointer}}
}

const char *of_local_in_branch(bool wanted) {
  std::string name = "local";
  if (wanted)
    return name.c_str(); // expected-warning {{cplusplus.InnerPointer}}
  return "";
}

const char *of_static(int n) {
  static std::string name;
  name = std::to_string(n);
  return name.c_str();
}

void temporary_within_full_expression(int n) { show(std::to_string(n).c_str()); }

void temporary_kept_by_reference(int n) {
  const std::string &kept = std::to_string(n);
  const char *text = kept.c_str();
  show(text);
}

void conditional_temporary(bool numbered, int n) {
  const char *text = numbered ? std::to_string(n).c_str() : "none";
  show(text); // expected-warning {{cplusplus.InnerPointer}}
}

void conditional_temporary_not_made(bool numbered, int n) {
  const char *text = numbered ? std::to_string(n).c_str() : "none";
  if (!numbered)
    show(text);
}

void moved_away(std::string from) {
  const char *text = from.c_str();
  std::string to = std::move(from);
  show(text); // expected-warning {{cplusplus.InnerPointer}}
}

void assigned_from_itself(std::string &path) {
  path = path.c_str() + 1;
  path.append(path.data(), 2);
}

void view_of_temporary(const std::string &base) {
  std::string_view joined = base + "/";
  show(joined); // expected-warning {{cplusplus.InnerPointer}}
}

std::string_view returned_view(int n) {
  std::string digits = std::to_string(n);
  return std::string_view(digits).substr(1); // expected-warning {{cplusplus.InnerPointer}}
}

std::string_view view_of_parameter(const std::string &whole) { return whole; }

void dead_view_is_replaced(std::string &text) {
  std::string_view rest = text;
  text += "more";
  rest = text;
  show(rest);
}

struct Token {
  std::string_view spelling;
  int line;
};

bool view_in_object(std::string source) {
  Token token{source, 1};
  source.resize(400);
  return token.spelling == "if"; // expected-warning {{cplusplus.InnerPointer}}
}

struct Named {
  std::string name;
  const char *label() const { return name.c_str(); }
  void rename(const char *to) { name = to; }
};

void through_methods(Named &named) {
  const char *old = named.label();
  named.rename("other");
  show(old); // expected-warning {{cplusplus.InnerPointer}}
}

void member_dies_with_its_object() {
  const char *label = Named{"gone"}.label();
  show(label); // expected-warning {{cplusplus.InnerPointer}}
}

std::string from_null(bool known) {
  const char *text = known ? "known" : nullptr;
  return text; // expected-warning {{The parameter must not be null}}
}

std::string from_null_of_no_length() { return std::string(static_cast<const char *>(nullptr), 0); }
