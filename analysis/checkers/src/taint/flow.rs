//! Which values and which memory are untrusted.

use cvet_engine::models::Amount;
use cvet_engine::solver::{Origin, Term, Value};
use cvet_engine::{CallEvent, Context, Fact};
use cvet_ir::{Operand, Operation};

use super::rules::{Place, Rule};

/// The subject is a symbol that is an untrusted number.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct UntrustedNumber;

impl Fact for UntrustedNumber {}

/// The subject is an object, and these bytes of it are untrusted.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct UntrustedBytes {
    start: i128,
    end: i128,
}

impl Fact for UntrustedBytes {}

fn is_address(cx: &Context, value: Value) -> bool {
    cx.terms().type_of(value).is_some_and(|ty| ty.is_pointer())
}

/// The untrusted symbol that a number is computed from.
pub(super) fn untrusted_part(cx: &Context, number: Value) -> Option<Value> {
    let mut found = None;
    cx.terms().for_each_leaf(number, &mut |leaf| {
        found = found.or_else(|| match cx.terms()[leaf] {
            _ if cx.get::<UntrustedNumber>(leaf).is_some() => Some(leaf),
            Term::Symbol { origin: Origin::Applied { left, right, .. }, .. }
                if !is_address(cx, left) =>
            {
                untrusted_part(cx, left).or_else(|| untrusted_part(cx, right))
            }
            _ => None,
        });
    });
    found
}

/// For a pointer, the object if what it points to is untrusted; otherwise as `untrusted_part`.
pub(super) fn untrusted_origin(cx: &Context, value: Value) -> Option<Value> {
    if !is_address(cx, value) {
        return untrusted_part(cx, value);
    }
    let (bytes, (low, high)) =
        (cx.get::<UntrustedBytes>(cx.base(value))?, cx.bounds(cx.offset(value)));
    (high >= bytes.start && low < bytes.end).then(|| cx.base(value))
}

/// `size` limits how much is untrusted behind a pointer.
fn taint(cx: &mut Context, value: Value, size: Option<i128>) {
    if is_address(cx, value) {
        let (low, high) = cx.bounds(cx.offset(value));
        let mut bytes =
            UntrustedBytes { start: low, end: size.map_or(i128::MAX, |size| high + size) };
        if let Some(old) = cx.get::<UntrustedBytes>(cx.base(value)) {
            bytes =
                UntrustedBytes { start: old.start.min(bytes.start), end: old.end.max(bytes.end) };
        }
        return cx.set(cx.base(value), bytes);
    }
    match cx.terms()[value] {
        Term::Symbol { .. } => cx.set(value, UntrustedNumber),
        Term::Convert { value, .. } => taint(cx, value, None),
        _ => {}
    }
}

fn trust(cx: &mut Context, value: Value) {
    while let Some(origin) = untrusted_origin(cx, value) {
        cx.remove::<UntrustedNumber>(origin);
        cx.remove::<UntrustedBytes>(origin);
    }
}

pub(super) fn taint_program_arguments(cx: &mut Context) {
    if cx.depth() == 0 && &*cx.function().qualified_name == "main" {
        for &parameter in cx.body().parameters.iter().skip(1) {
            let vector = cx.value(Operand::Slot(parameter));
            taint(cx, vector, None);
            cx.note(vector, "The program's arguments are untrusted");
        }
    }
}

pub(super) fn follow_instruction(cx: &mut Context, operation: &Operation) {
    let (Operation::Load { address: source, .. } | Operation::CopyMemory { from: source, .. }) =
        *operation
    else {
        return;
    };
    let address = cx.value(source);
    let Some(origin) = untrusted_origin(cx, address) else { return };
    let (copy, size) = match *operation {
        Operation::Load { dest, .. } => (cx.load(address, cx.type_of(Operand::Slot(dest))), None),
        Operation::CopyMemory { to, size, .. } => (cx.value(to), Some(size.into())),
        _ => return,
    };
    // What the program has stored there since is its own.
    let is_stored = matches!(operation, Operation::Load { .. })
        && cx.bindings().any(|(region, _, value)| region == origin && value == copy);
    if !is_stored && untrusted_origin(cx, copy).is_none() {
        taint(cx, copy, size);
        let name = cx.region_name(origin).map_or(String::new(), |name| format!(" from '{name}'"));
        cx.note(copy, format!("Untrusted data is read{name}"));
    }
}

/// The values at a place, each with its position if it is an argument.
pub(super) fn values_at(
    cx: &Context,
    call: &CallEvent,
    place: Place,
) -> Vec<(Option<usize>, Value)> {
    let (first, count) = match place {
        Place::Result => {
            return cx
                .result()
                .or(call.result_address)
                .map(|result| (None, result))
                .into_iter()
                .collect();
        }
        Place::Argument(index) => (index, 1),
        Place::From(index) => (index, usize::MAX),
    };
    let arguments = call.arguments.iter().enumerate().skip(first).take(count);
    arguments.map(|(index, &value)| (Some(index), value)).collect()
}

pub(super) fn follow_call(cx: &mut Context, call: &CallEvent, rule: Rule) {
    let name = &call.function.name;
    let (target, note) = match rule {
        Rule::Sink(..) => return,
        Rule::Source(target) => (target, Some(format!("Untrusted data comes from '{name}'"))),
        Rule::Filter(target) => (target, None),
        Rule::Flow(source, target) | Rule::Replace(source, target) => {
            // A number that is printed into a string cannot carry a command or a format.
            let is_printing = matches!(source, Place::From(_));
            let mut sources = values_at(cx, call, source).into_iter().map(|(_, value)| value);
            let is_untrusted = sources.any(|value| {
                untrusted_origin(cx, value).is_some() && (!is_printing || is_address(cx, value))
            });
            let is_known = |cx: &Context| {
                target == Place::Result
                    && cx
                        .result()
                        .is_some_and(|it| is_address(cx, it) && untrusted_origin(cx, it).is_some())
            };
            if matches!(rule, Rule::Flow(..)) && (!is_untrusted || is_known(cx)) {
                return;
            }
            (target, is_untrusted.then(|| format!("Untrusted data passes through '{name}'")))
        }
    };
    for (index, value) in values_at(cx, call, target) {
        let Some(note) = note.clone() else {
            trust(cx, value);
            continue;
        };
        let limit = index
            .and_then(|index| call.model.argument(index)?.size)
            .and_then(|size| upper_limit(cx, call, size));
        // What the call has stored there is the pointer to the data.
        let (value, limit) = match index.is_some_and(|index| call.model.may_receive(index)) {
            true => (cx.load(value, cx.program().pointer_type()), None),
            false => (value, limit),
        };
        taint(cx, value, limit);
        cx.note(value, note);
    }
}

fn upper_limit(cx: &Context, call: &CallEvent, amount: Amount) -> Option<i128> {
    let most = |index| Some(cx.bounds(call.argument(index)?).1);
    match amount {
        Amount::Constant(size) => Some(size.into()),
        Amount::Argument(index) => most(index),
        Amount::Scaled(index, factor) => {
            most(index)?.checked_mul(factor.into()).filter(|&size| size < 1 << 64)
        }
        Amount::Product(first, second) => {
            most(first)?.checked_mul(most(second)?).filter(|&size| size < 1 << 64)
        }
    }
}
