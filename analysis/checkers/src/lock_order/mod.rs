//! Two locks that one place takes in one order, and another place in the other.

mod nesting;

use cvet_engine::Finding;
use cvet_frontend::Preprocessed;
use cvet_ir::{Function, FunctionFlags, Program};
use cvet_reports::Severity;

use self::nesting::{Nesting, Nestings};
use crate::{CheckerInfo, Implementation};

pub(crate) const LOCK_ORDER: CheckerInfo = CheckerInfo {
    name: "unix.LockOrder",
    summary: "Two locks are taken in opposite orders, so two threads can deadlock.",
    description: "One place in a file waits for a lock while it holds another, and a second place \
        does the reverse. It knows the mutexes of POSIX, C11 and C++, lock guards, and your own \
        wrappers of them. A lock is a global, or a field in any object of its type. Locks that a \
        callee takes on all its paths count too.\n\n\
        Nothing is reported if both places hold a third lock, or if the second lock is only tried, \
        shared, or taken together with the first by `std::scoped_lock` or `std::lock`.",
    bad: "
#include <mutex>

std::mutex input, output;

void forward() { std::lock_guard<std::mutex> first(input), second(output); }
void backward() { std::lock_guard<std::mutex> first(output), second(input); }",
    good: "
#include <mutex>

std::mutex input, output;

void forward() { std::lock_guard<std::mutex> first(input), second(output); }
void backward() { std::lock_guard<std::mutex> first(input), second(output); }",
    severity: Severity::Medium,
    cwe: Some(833),
    is_cpp: true,
    implementation: Implementation::Function(check),
    ..CheckerInfo::BASE
};

fn is_reverse(one: &Nesting, other: &Nesting) -> bool {
    let is_gated = one.also_held.iter().any(|lock| other.also_held.contains(lock));
    one.outer == other.inner && one.inner == other.outer && !is_gated
}

/// A pair of places is reported at the later one.
fn check(program: &Program, function: &Function, _: &Preprocessed) -> Vec<Finding> {
    if !program.functions.values().any(nesting::is_primitive) {
        return Vec::new();
    }
    let mut nestings = Nestings::new(program);
    let own = nestings.within(function);
    if own.is_empty() {
        return Vec::new();
    }
    let analyzed =
        program.functions.values().filter(|it| it.flags.contains(FunctionFlags::ANALYZED));
    let all: Vec<_> = analyzed
        .flat_map(|it| nestings.within(it).into_iter().map(move |found| (it, found)))
        .collect();
    let mut findings: Vec<Finding> = Vec::new();
    for late in &own {
        let earlier = all
            .iter()
            .filter(|(_, early)| early.inner_at < late.inner_at && is_reverse(early, late));
        let Some((other, early)) = earlier.min_by_key(|it| it.1.inner_at) else { continue };
        let (outer, inner) = (late.outer.name(program), late.inner.name(program));
        let message = format!(
            "'{inner}' is locked while '{outer}' is held, but '{}' locks them in the opposite order",
            other.qualified_name
        );
        let notes = vec![
            (early.outer_at, format!("'{inner}' is locked first here")),
            (early.inner_at, format!("'{outer}' is locked second here")),
            (late.outer_at, format!("'{outer}' is locked first here")),
        ];
        if findings.iter().all(|known| known.message != message) {
            findings.push(Finding { message, span: late.inner_at, notes });
        }
    }
    findings
}
