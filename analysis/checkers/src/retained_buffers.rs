//! Buffers that the C library goes on using after the call that it was given them in.

use cvet_engine::models::Source;
use cvet_engine::solver::Value;
use cvet_engine::{CallEvent, Checker, Context, Defect, Events, Fact, Region, Release};
use cvet_ir::{Name, Operand};

use crate::{CheckerInfo, Implementation};

pub(crate) const RETAINED_BUFFER: CheckerInfo = CheckerInfo {
    name: "unix.RetainedBuffer",
    summary: "A buffer ends while the C library still uses it.",
    description: "`setvbuf`, `setbuf`, `openlog` and `putenv` keep the pointer that they are given. \
        It must not be freed, nor be to a variable of a function that returns, until the stream or \
        the log is closed or the setting is replaced.",
    bad: "
#include <stdio.h>
void buffer_output(void) {
  char room[4096];
  setvbuf(stdout, room, _IOFBF, sizeof room);
}",
    good: "
#include <stdio.h>
void buffer_output(void) {
  static char room[4096];
  setvbuf(stdout, room, _IOFBF, sizeof room);
}",
    cwe: Some(825),
    implementation: Implementation::Path(|_| Ok(Box::new(RetainedBuffers))),
    ..CheckerInfo::BASE
};

pub(crate) const PUTENV_STACK_ARRAY: CheckerInfo = CheckerInfo {
    name: "security.PutenvStackArray",
    summary: "A local array becomes a part of the environment.",
    description: "`putenv` does not copy its argument, so the setting is lost or garbled once the \
        function returns. `setenv` makes a copy. The variables of `main` are not reported, nor is \
        a function that cannot return afterwards.",
    bad: "
#include <stdlib.h>
void use_utc(void) {
  char setting[] = \"TZ=UTC\";
  putenv(setting);
}",
    good: "
#include <stdlib.h>
void use_utc(void) {
  setenv(\"TZ\", \"UTC\", 1);
}",
    cwe: Some(686),
    dependencies: &[RETAINED_BUFFER.name],
    ..CheckerInfo::BASE
};

struct RetainedBuffers;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
enum Keeper {
    Stream(Value),
    Log,
    Environment,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct Loan {
    keeper: Keeper,
    buffer: Value,
    given_to: Name,
}

/// The subject is the path, as a buffer that is no longer mentioned is just the one to remember.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug)]
struct Loans(Vec<Loan>);

impl Fact for Loans {
    fn values(&self) -> Vec<Value> {
        self.0.iter().map(|loan| loan.buffer).collect()
    }
}

/// Ends the loans that pass the test, and gives them.
fn end_loans(cx: &mut Context, ends: impl Fn(&Context, &Loan) -> bool) -> Vec<Loan> {
    let Loans(loans) = cx.remove(Value::ZERO).unwrap_or_default();
    let (ended, kept): (Vec<_>, Vec<_>) = loans.into_iter().partition(|loan| ends(cx, loan));
    if !kept.is_empty() {
        cx.set(Value::ZERO, Loans(kept));
    }
    ended
}

/// Whose buffer a call replaces, and by which argument if any.
fn replacement(cx: &Context, call: &CallEvent) -> Option<(Keeper, Option<usize>)> {
    if call.model.source != Source::Table && call.library_name() != Some("closelog") {
        return None;
    }
    Some(match call.library_name()? {
        "setvbuf" | "setbuf" | "setbuffer" => (Keeper::Stream(cx.base(call.argument(0)?)), Some(1)),
        "openlog" => (Keeper::Log, Some(0)),
        "closelog" => (Keeper::Log, None),
        "putenv" => (Keeper::Environment, Some(0)),
        "setenv" | "unsetenv" | "clearenv" => (Keeper::Environment, None),
        _ => return None,
    })
}

fn is_local_of_main(cx: &Context, buffer: Value) -> bool {
    matches!(cx.region(buffer), Region::Stack { depth: 0, .. })
        && cx.call_stack().last().is_some_and(|first| &*first.qualified_name == "main")
}

fn lend(cx: &mut Context, call: &CallEvent, keeper: Keeper, index: usize) -> Option<()> {
    let buffer = cx.base(call.argument(index)?);
    let is_local = matches!(cx.region(buffer), Region::Stack { .. });
    // Only streams are used after `main` returns, when they are flushed.
    if !is_local && !matches!(cx.region(buffer), Region::Allocated)
        || is_local_of_main(cx, buffer) && !matches!(keeper, Keeper::Stream(_))
        || cx.is_doomed()
    {
        return None;
    }
    if is_local && keeper == Keeper::Environment {
        let name = cx.region_name(buffer).map_or(String::new(), |name| format!(" '{name}'"));
        let message = format!("'putenv' keeps the local array{name}, which ends with its function");
        cx.report(
            Defect::new(PUTENV_STACK_ARRAY.name, message).at(call.call.arguments[index].span),
        );
        return None;
    }
    let Loans(mut loans) = cx.get(Value::ZERO).unwrap_or_default();
    loans.push(Loan { keeper, buffer, given_to: call.function.name.clone() });
    cx.set(Value::ZERO, Loans(loans));
    cx.note(buffer, format!("'{}' keeps the pointer", call.function.name));
    Some(())
}

impl Checker for RetainedBuffers {
    fn events(&self) -> Events {
        Events::CALL | Events::RELEASE | Events::END_FUNCTION
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        if let Some((keeper, buffer)) = replacement(cx, call) {
            end_loans(cx, |_, loan| loan.keeper == keeper);
            buffer.and_then(|index| lend(cx, call, keeper, index));
        }
    }

    fn before_summarized_call(&self, cx: &mut Context, call: &CallEvent) {
        // Code that is not followed may close the stream, or replace the buffer.
        if call.model.source != Source::Table {
            let is_users = !call.function.flags.contains(cvet_ir::FunctionFlags::SYSTEM);
            end_loans(cx, |_, loan| {
                is_users || call.arguments.iter().any(|&it| loan.keeper == Keeper::Stream(it))
            });
        }
    }

    fn release(&self, cx: &mut Context, release: &Release) {
        let handle = cx.base(release.handle);
        end_loans(cx, |_, loan| loan.keeper == Keeper::Stream(handle));
        for loan in end_loans(cx, |_, loan| loan.buffer == handle) {
            let message = format!(
                "The buffer that was given to '{}' is freed while it is in use",
                loan.given_to
            );
            cx.report(Defect::new(RETAINED_BUFFER.name, message).about(handle).blaming_caller());
        }
    }

    fn end_function(&self, cx: &mut Context, _: Option<Operand>) {
        let is_own = |cx: &Context, loan: &Loan| matches!(cx.region(loan.buffer), Region::Stack { depth, .. } if depth == cx.depth());
        for loan in end_loans(cx, is_own) {
            let name =
                cx.region_name(loan.buffer).map_or(String::new(), |name| format!(" '{name}'"));
            let message = format!(
                "The local buffer{name} that was given to '{}' is still in use when the function returns",
                loan.given_to
            );
            cx.report(Defect::new(RETAINED_BUFFER.name, message).about(loan.buffer));
        }
    }
}
