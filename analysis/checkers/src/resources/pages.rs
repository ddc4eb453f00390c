//! The names under which misuses of resources are reported.

use cvet_reports::Severity;

use crate::{CheckerInfo, Implementation};

const SHARED: CheckerInfo = CheckerInfo { dependencies: &["unix.Malloc"], ..CheckerInfo::BASE };

pub(crate) const MALLOC: CheckerInfo = CheckerInfo {
    name: "unix.Malloc",
    summary: "Memory from `malloc` is leaked, freed twice, or used after it is freed.",
    description: "Also reports freeing what was not allocated, or a pointer into the middle of a \
        block, and losing a block when `realloc` fails. Passing or returning a freed pointer counts \
        as a use. A leak on a path that aborts the program is not reported. Your own allocators are \
        followed through their definitions, their attributes, or `[functions]` in `cvet.toml`.",
    bad: "
#include <stdlib.h>
int sum_to(int n) {
  int *scratch = malloc(sizeof *scratch);
  if (!scratch || n < 0)
    return -1;
  *scratch = n * (n + 1) / 2;
  n = *scratch;
  free(scratch);
  return n;
}",
    good: "
#include <stdlib.h>
int sum_to(int n) {
  int *scratch = n < 0 ? NULL : malloc(sizeof *scratch);
  if (!scratch)
    return -1;
  *scratch = n * (n + 1) / 2;
  n = *scratch;
  free(scratch);
  return n;
}",
    cwe: Some(416),
    implementation: Implementation::Path(|_| Ok(Box::new(super::Resources))),
    ..CheckerInfo::BASE
};

pub(crate) const NEW_DELETE: CheckerInfo = CheckerInfo {
    name: "cplusplus.NewDelete",
    summary: "An object is deleted twice, or used after it is deleted.",
    description: "Also reports deleting what `new` did not allocate. The deletion may be a smart \
        pointer's.",
    bad: "
int take(int *box) {
  delete box;
  return *box;
}",
    good: "
int take(int *box) {
  int value = *box;
  delete box;
  return value;
}",
    is_cpp: true,
    cwe: Some(416),
    ..SHARED
};

pub(crate) const NEW_DELETE_LEAKS: CheckerInfo = CheckerInfo {
    name: "cplusplus.NewDeleteLeaks",
    summary: "An object from `new` is never deleted.",
    description: "The last pointer to it is lost, by an assignment, a return or a `throw`.",
    bad: "
int checked(int n) {
  int *copy = new int(n);
  if (n < 0)
    throw n;
  delete copy;
  return n;
}",
    good: "
int checked(int n) {
  if (n < 0)
    throw n;
  int *copy = new int(n);
  delete copy;
  return n;
}",
    is_cpp: true,
    severity: Severity::Medium,
    cwe: Some(401),
    ..SHARED
};

pub(crate) const MISMATCHED_DEALLOCATOR: CheckerInfo = CheckerInfo {
    name: "unix.MismatchedDeallocator",
    summary: "Memory is released by the wrong function.",
    description: "`malloc` goes with `free`, `new` with `delete`, and `new[]` with `delete[]`. A \
        family that an `ownership_returns` attribute names goes with its own deallocators.",
    bad: "
void churn() {
  int *items = new int[4];
  delete items;
}",
    good: "
void churn() {
  int *items = new int[4];
  delete[] items;
}",
    is_cpp: true,
    cwe: Some(762),
    ..SHARED
};

pub(crate) const STREAM: CheckerInfo = CheckerInfo {
    name: "unix.Stream",
    summary: "A `FILE` or `DIR` is leaked, closed twice, or used after it is closed.",
    description: "A stream that is returned, stored or handed to an unknown function is taken to be \
        closed by someone else.",
    bad: "
#include <stdio.h>
int first_byte(const char *path) {
  FILE *file = fopen(path, \"rb\");
  return file ? fgetc(file) : -1;
}",
    good: "
#include <stdio.h>
int first_byte(const char *path) {
  FILE *file = fopen(path, \"rb\");
  if (!file)
    return -1;
  int byte = fgetc(file);
  fclose(file);
  return byte;
}",
    severity: Severity::Medium,
    cwe: Some(775),
    ..SHARED
};

pub(crate) const DESCRIPTOR: CheckerInfo = CheckerInfo {
    name: "unix.FileDescriptor",
    summary: "A file descriptor is leaked, closed twice, or used after it is closed.",
    description: "Covers `open`, `socket`, `accept`, `dup` and their kin. A closed descriptor's \
        number is soon given to another file, which a later use then damages.",
    bad: "
#include <fcntl.h>
#include <unistd.h>
int touch(const char *path) {
  int file = open(path, O_WRONLY);
  if (file < 0 || fsync(file) < 0)
    return -1;
  return close(file);
}",
    good: "
#include <fcntl.h>
#include <unistd.h>
int touch(const char *path) {
  int file = open(path, O_WRONLY);
  if (file < 0)
    return -1;
  int status = fsync(file);
  close(file);
  return status;
}",
    severity: Severity::Medium,
    cwe: Some(775),
    ..SHARED
};
