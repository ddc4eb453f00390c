// RUN: cvet verify -std=c++17 %s
#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>
#include <absl/strings/string_view.h>
#include <absl/types/optional.h>
#include <absl/types/span.h>
#include <string>
#include <vector>

char view_of_a_temporary(int number) {
  absl::string_view digits = std::to_string(number);
  return digits[0]; // expected-warning {{cplusplus.InnerPointer}}
}

int span_of_a_cleared_vector(std::vector<int> &all) {
  absl::Span<const int> span = all;
  all.clear();
  return span[0]; // expected-warning {{cplusplus.InnerPointer}}
}

int inlined_vector_outgrown() {
  absl::InlinedVector<long, 2> all;
  all.push_back(1);
  long &first = all[0];
  all.push_back(first);
  all.push_back(3);
  return first; // expected-warning {{cplusplus.InnerPointer}}
}

int table_cleared(absl::flat_hash_map<int, int> &all) {
  int &value = all[1];
  all.clear();
  return value; // expected-warning {{cplusplus.InnerPointer}}
}

void erased_while_walking(absl::flat_hash_map<int, int> &all) {
  for (auto it = all.begin(); it != all.end();)
    all.erase(it++);
}

int optional_is_empty() {
  absl::optional<int> none = absl::nullopt;
  return *none; // expected-warning {{cplusplus.Optional}}
}
