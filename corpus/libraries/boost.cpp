// RUN: cvet verify -std=c++17 %s
#include <boost/container/map.hpp>
#include <boost/container/small_vector.hpp>
#include <boost/container/string.hpp>
#include <boost/make_shared.hpp>
#include <boost/optional.hpp>
#include <boost/scoped_ptr.hpp>

void show(const char *);

int vector_grown(boost::container::vector<int> &all) {
  int &first = all.front();
  all.push_back(1);
  return first; // expected-warning {{cplusplus.InnerPointer}}
}

int small_vector_outgrown() {
  boost::container::small_vector<int, 2> all;
  all.push_back(1);
  int &first = all[0];
  all.push_back(first);
  all.push_back(3);
  return first; // expected-warning {{cplusplus.InnerPointer}}
}

void string_appended(boost::container::string &text) {
  const char *old = text.c_str();
  text += "!";
  show(old); // expected-warning {{cplusplus.InnerPointer}}
}

int map_erased(boost::container::map<int, long> &all) {
  auto found = all.find(1);
  all.erase(found);
  return found->second; // expected-warning {{cplusplus.InnerPointer}}
}

int last_owner_gone() {
  auto owner = boost::make_shared<int>(1);
  int *borrowed = owner.get();
  auto other = owner;
  owner.reset();
  *borrowed = 2;
  other.reset();
  return *borrowed; // expected-warning {{after it is freed}}
}

int scoped_pointer_is_null() {
  boost::scoped_ptr<int> number, other(new int);
  return *number; // expected-warning {{null smart pointer}}
}

int optional_is_empty(bool is_set, int &number) {
  boost::optional<int> conditional(is_set, 1), none = boost::none;
  boost::optional<int &> reference = number;
  if (is_set)
    return *conditional + *reference;
  return none.get(); // expected-warning {{cplusplus.Optional}}
}
