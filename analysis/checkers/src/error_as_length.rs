use cvet_engine::models::{Amount, Model, Returns, Source};
use cvet_engine::solver::{IntegerSet, Term, Value};
use cvet_engine::{CallEvent, Checker, Context, Defect, Events, Fact};
use cvet_ir::Name;

use crate::{CheckerInfo, Implementation};

pub(crate) const ERROR_AS_LENGTH: CheckerInfo = CheckerInfo {
    name: "unix.ErrorAsLength",
    summary: "The result of `read` or the like is used as a length while it may be -1.",
    description: "Functions such as `read`, `recv` and `readlink` return a count, or -1 if they \
        fail. As the length of a copy, a write or an allocation, -1 becomes the largest size there is.",
    bad: "
#include <unistd.h>
void echo(int from, int to) {
  char block[64];
  ssize_t count = read(from, block, sizeof block);
  write(to, block, count);
}",
    good: "
#include <unistd.h>
void echo(int from, int to) {
  char block[64];
  ssize_t count = read(from, block, sizeof block);
  if (count > 0)
    write(to, block, count);
}",
    cwe: Some(195),
    implementation: Implementation::Path(|_| Ok(Box::new(ErrorAsLength))),
    ..CheckerInfo::BASE
};

struct ErrorAsLength;

/// The subject is what this function returned: a count, or -1.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct CountFrom(Name);

impl Fact for CountFrom {
    fn is_hazard(&self) -> bool {
        false
    }
}

/// The arguments that give the size of a buffer or of the result.
fn lengths(model: &Model) -> impl Iterator<Item = usize> {
    let allocated = match model.returns {
        Returns::Resource { size, .. } => size,
        _ => None,
    };
    let sizes = model.arguments.iter().filter_map(|argument| argument.size).chain(allocated);
    sizes
        .flat_map(|size| match size {
            Amount::Argument(index) | Amount::Scaled(index, _) => [Some(index), None],
            Amount::Product(first, second) => [Some(first), Some(second)],
            Amount::Constant(_) => [None, None],
        })
        .flatten()
}

fn unconverted(cx: &Context, value: Value) -> Value {
    match cx.terms()[value] {
        Term::Convert { value, .. } => unconverted(cx, value),
        _ => value,
    }
}

fn check(cx: &mut Context, call: &CallEvent, index: usize) -> Option<()> {
    let argument = call.call.arguments.get(index)?;
    let count = unconverted(cx, call.argument(index)?);
    let CountFrom(source) = cx.get(count)?;
    if cx.type_of(argument.value).is_signed() || !cx.possible(count).contains(-1) {
        return None;
    }
    let name = &call.function.name;
    let message =
        format!("The result of '{source}' is a length for '{name}', but is -1 after a failure");
    cx.fork(|cx| {
        cx.restrict(count, &IntegerSet::only(-1));
        cx.report_fatal(Defect::new(ERROR_AS_LENGTH.name, message).at(argument.span).about(count));
    });
    cx.remove::<CountFrom>(count);
    Some(())
}

impl Checker for ErrorAsLength {
    fn events(&self) -> Events {
        Events::CALL
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        lengths(call.model).for_each(|index| _ = check(cx, call, index));
    }

    fn after_call(&self, cx: &mut Context, call: &CallEvent) {
        if let Returns::Range(Some(Amount::Constant(-1)), Some(Amount::Argument(limit))) =
            call.model.returns
            && call.model.source == Source::Table
            && lengths(call.model).any(|index| index == limit)
            && let Some(count) = cx.result().filter(|&it| cx.terms().as_integer(it).is_none())
        {
            cx.set(count, CountFrom(call.function.name.clone()));
            cx.note(count, format!("'{}' returns -1 if it fails", call.function.name));
        }
    }
}
