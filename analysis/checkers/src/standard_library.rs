//! The checkers whose reports come from the models of the C++ standard library.

use cvet_engine::standard::{self, StandardLibrary};

use crate::{CheckerInfo, Implementation};

pub(crate) const INNER_POINTER: CheckerInfo = CheckerInfo {
    name: standard::INNER_POINTER,
    summary: "A pointer, reference, iterator or view is used after its container let go of the storage.",
    description: "Pointers from `c_str()` and `data()`, references to elements, iterators, \
        `string_view`s and `span`s are tied to their container, also when they are kept in another \
        object. Dereferencing, passing or returning one is reported once it has died:\n\n\
        - `basic_string`: on destruction, on any non-const member other than `operator[]`, `at`, \
        `front`, `back`, `data` and the iterator accessors, and when a standard function takes the \
        string by non-const reference.\n\
        - `vector`: on destruction, `clear` and assignment; on growth beyond the reserved capacity; \
        and from the position of an `insert`, `erase` or `pop_back` on.\n\
        - `list`, maps, sets, `deque`, `queue` and `stack`: when the element is erased or popped, or \
        the container is cleared, assigned or destroyed. Advancing an iterator of a `deque` or an \
        unordered container after an insertion is reported too, unless the key was there or room \
        was reserved. A change in the middle of a `deque`, and a push onto an adaptor of a `vector`, \
        end all references.\n\
        - `optional`, `expected`, `variant` and `any`: when what they hold is replaced.\n\
        - A range view, a `[[gsl::Pointer]]`, or the result of a `[[clang::lifetimebound]]` function: \
        when the object that it is bound to ends.",
    bad: "
#include <string>

const char *label(int n) {
  return std::to_string(n).c_str();
}",
    good: "
#include <string>

std::string label(int n) {
  return std::to_string(n);
}",
    cwe: Some(416),
    is_cpp: true,
    implementation: Implementation::Path(|_| Ok(Box::new(StandardLibrary))),
    dependencies: &["unix.Malloc"],
    ..CheckerInfo::BASE
};

pub(crate) const SMART_POINTER: CheckerInfo = CheckerInfo {
    name: standard::SMART_POINTER,
    summary: "An empty unique_ptr or shared_ptr is dereferenced.",
    description: "The smart pointer was default-constructed, reset, released, moved from or tested \
        and found null on this path.\n\nUsing a borrowed pointer after its owner let go is reported \
        by `cplusplus.NewDelete`, and a leak after `release()` by `cplusplus.NewDeleteLeaks`.",
    bad: "
#include <memory>

int next(bool fresh) {
  std::unique_ptr<int> count;
  if (fresh)
    count = std::make_unique<int>(0);
  return ++*count;
}",
    good: "
#include <memory>

int next(bool fresh) {
  std::unique_ptr<int> count;
  if (fresh)
    count = std::make_unique<int>(0);
  return count ? ++*count : 0;
}",
    cwe: Some(476),
    is_cpp: true,
    implementation: Implementation::Shared,
    dependencies: &[standard::INNER_POINTER],
    ..CheckerInfo::BASE
};

pub(crate) const EMPTY_OPTIONAL: CheckerInfo = CheckerInfo {
    name: standard::EMPTY_OPTIONAL,
    summary: "An empty optional is dereferenced.",
    description: "`*` or `->` is applied to a `std::optional` that is empty on this path. One of \
        which nothing is known is not reported, and neither is `value()`, which throws. Also reports \
        a `std::expected` that is dereferenced while it holds an error, or asked for its `error()` \
        while it holds a value.",
    bad: "
#include <optional>

int port(bool secure) {
  std::optional<int> chosen;
  if (secure)
    chosen = 443;
  return *chosen;
}",
    good: "
#include <optional>

int port(bool secure) {
  std::optional<int> chosen;
  if (secure)
    chosen = 443;
  return chosen.value_or(80);
}",
    cwe: Some(476),
    is_cpp: true,
    implementation: Implementation::Shared,
    dependencies: &[standard::INNER_POINTER],
    ..CheckerInfo::BASE
};

pub(crate) const DANGLING_CAPTURE: CheckerInfo = CheckerInfo {
    name: standard::DANGLING_CAPTURE,
    summary: "A std::function outlives a variable that its lambda captured by reference.",
    description: "The `std::function` is returned from the function that has the variable, or called \
        after the variable's scope has ended. Where the lambda itself can be executed, or is not \
        wrapped, `core.StackAddressEscape` reports the use inside it.",
    bad: "
#include <functional>

std::function<int()> counter() {
  int count = 0;
  return [&count] { return ++count; };
}",
    good: "
#include <functional>

std::function<int()> counter() {
  int count = 0;
  return [count]() mutable { return ++count; };
}",
    cwe: Some(562),
    is_cpp: true,
    implementation: Implementation::Shared,
    dependencies: &[standard::INNER_POINTER],
    ..CheckerInfo::BASE
};

pub(crate) const CONTAINER_BOUNDS: CheckerInfo = CheckerInfo {
    name: standard::CONTAINER_BOUNDS,
    summary: "An element that a container does not have is accessed.",
    description: "`operator[]` of a `vector`, `deque` or string is given an index past its last element; `front`, \
        `back`, `top` or a `pop` is applied to an empty container; or the result of `find` is \
        dereferenced on a path where it equals `end()`.\n\n\
        The path must have counted the elements without guessing at a branch, or the index must be \
        the size itself. `at`, which throws, is not reported.",
    bad: "
#include <vector>

std::vector<int> squares() {
  std::vector<int> all;
  all.reserve(2);
  all[1] = 1;
  return all;
}",
    good: "
#include <vector>

std::vector<int> squares() {
  std::vector<int> all;
  all.resize(2);
  all[1] = 1;
  return all;
}",
    cwe: Some(119),
    is_cpp: true,
    implementation: Implementation::Shared,
    dependencies: &[standard::INNER_POINTER],
    ..CheckerInfo::BASE
};

pub(crate) const EMPTY_FUNCTION: CheckerInfo = CheckerInfo {
    name: standard::EMPTY_FUNCTION,
    summary: "An empty std::function is called.",
    description: "It was default-constructed, given `nullptr`, or tested and found empty on this path. \
        The call throws `std::bad_function_call`, so it is not reported inside a `try`.",
    bad: "
#include <functional>

void finish(bool verbose, void (*log)()) {
  std::function<void()> done;
  if (verbose)
    done = log;
  done();
}",
    good: "
#include <functional>

void finish(bool verbose, void (*log)()) {
  std::function<void()> done;
  if (verbose)
    done = log;
  if (done)
    done();
}",
    cwe: Some(476),
    is_cpp: true,
    implementation: Implementation::Shared,
    dependencies: &[standard::INNER_POINTER],
    ..CheckerInfo::BASE
};

pub(crate) const WRONG_ALTERNATIVE: CheckerInfo = CheckerInfo {
    name: standard::WRONG_ALTERNATIVE,
    summary: "std::get asks a variant for an alternative that it does not hold.",
    description: "The path gave the variant a value of another type, or found by `index`, \
        `holds_alternative` or `get_if` that it holds another. The call throws \
        `std::bad_variant_access`, so it is not reported inside a `try`.",
    bad: "
#include <variant>

double ratio(int percent) {
  std::variant<int, double> value = percent;
  return std::get<double>(value) / 100.0;
}",
    good: "
#include <variant>

double ratio(int percent) {
  std::variant<int, double> value = percent;
  return std::get<int>(value) / 100.0;
}",
    cwe: Some(843),
    is_cpp: true,
    implementation: Implementation::Shared,
    dependencies: &[standard::INNER_POINTER],
    ..CheckerInfo::BASE
};

pub(crate) const WRONG_ANY_CAST: CheckerInfo = CheckerInfo {
    name: standard::WRONG_ANY_CAST,
    summary: "std::any_cast asks for a type that the object does not hold.",
    description: "The path left the `std::any` empty, or gave it a value of another type. No conversion \
        applies, not even from `int` to `long`. The call throws `std::bad_any_cast`, so it is not \
        reported inside a `try`.",
    bad: "
#include <any>

long limit() {
  std::any setting = 100;
  return std::any_cast<long>(setting);
}",
    good: "
#include <any>

long limit() {
  std::any setting = 100L;
  return std::any_cast<long>(setting);
}",
    cwe: Some(843),
    is_cpp: true,
    implementation: Implementation::Shared,
    dependencies: &[standard::INNER_POINTER],
    ..CheckerInfo::BASE
};
