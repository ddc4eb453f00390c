//! The places where untrusted data does harm.

use cvet_engine::solver::Value;
use cvet_engine::{CallEvent, Context, Defect, MemoryAccess, Region};
use cvet_ir::{BinaryOperator, Operation};

use super::flow::{untrusted_origin, untrusted_part, values_at};
use super::rules::{Danger, Rule};
use super::{GENERIC_TAINT, TAINTED_ALLOCATION, TAINTED_DIVISOR, TAINTED_INDEX};

/// A size that can reach this has not been limited.
const HUGE_SIZE: i128 = i32::MAX as i128;

pub(super) fn check_instruction(cx: &mut Context, operation: &Operation) {
    match *operation {
        Operation::Binary {
            operator: BinaryOperator::Divide | BinaryOperator::Remainder,
            right,
            ..
        } => {
            let divisor = cx.value(right);
            if let Some(origin) = untrusted_part(cx, divisor)
                && cx.type_of(right).is_integer()
                && cx.truth(divisor).is_none()
            {
                let defect = Defect::new(
                    TAINTED_DIVISOR.name,
                    "Division by an untrusted value, which may be zero",
                );
                report_if(cx, (divisor, false), defect.about(origin));
            }
        }
        Operation::New { size, .. }
        | Operation::StartLifetime { variable_length: Some((size, _)), .. } => {
            let size = cx.value(size);
            check_allocation(cx, size, "an array");
        }
        _ => {}
    }
}

/// Reports on a copy of the path where the value has the given truth.
fn report_if(cx: &mut Context, (value, truth): (Value, bool), defect: Defect) {
    cx.fork(|cx| {
        cx.assume(value, truth);
        cx.report_fatal(defect);
    });
}

fn check_allocation(cx: &mut Context, size: Value, allocated: &str) {
    let (least, most) = cx.bounds(size);
    if let Some(origin) = untrusted_part(cx, size).filter(|_| most >= HUGE_SIZE || least < 0) {
        let message = format!("An untrusted value with no limit decides the size of {allocated}");
        cx.report(Defect::new(TAINTED_ALLOCATION.name, message).about(origin));
    }
}

pub(super) fn check_access(cx: &mut Context, access: &MemoryAccess) {
    let (offset, Some(size)) = (cx.offset(access.address), access.size) else { return };
    let (origin, role) = match (untrusted_part(cx, offset), untrusted_part(cx, size)) {
        (Some(origin), _) => (origin, "index"),
        (None, Some(origin)) => (origin, "length"),
        (None, None) => return,
    };
    let Some(extent) = cx.extent(access.address) else { return };
    let object =
        cx.region_name(access.address).map_or("the buffer".to_owned(), |name| format!("'{name}'"));
    let (is_outside, side) = if cx.bounds(offset).0 < 0 {
        (cx.compare(BinaryOperator::Less, offset, Value::ZERO), "before the start")
    } else if cx.margin(offset, extent).1.saturating_add(cx.bounds(size).1) > 0
        && cx.margin(size, extent).1.saturating_add(cx.bounds(offset).1) > 0
    {
        let end = cx.offset_by(access.address, size);
        let end = if offset == Value::ZERO { size } else { cx.offset(end) };
        (cx.compare(BinaryOperator::Greater, end, extent), "past the end")
    } else {
        return;
    };
    if cx.truth(is_outside).is_none() {
        let message = format!("An untrusted {role} may lead out of bounds, {side} of {object}");
        report_if(
            cx,
            (is_outside, true),
            Defect::new(TAINTED_INDEX.name, message).at(access.span).about(origin),
        );
    }
}

pub(super) fn check_call(cx: &mut Context, call: &CallEvent, rule: Rule) {
    let Rule::Sink(place, danger) = rule else { return };
    let name = &call.function.name;
    for (index, value) in values_at(cx, call, place) {
        let Some(origin) = untrusted_origin(cx, value) else { continue };
        let (checker, message) = match danger {
            Danger::AllocationSize => {
                check_allocation(cx, value, &format!("the memory from '{name}'"));
                continue;
            }
            Danger::UnboundedCopy(to)
                if !call.argument(to).is_some_and(|it| may_overflow(cx, it, value)) =>
            {
                continue;
            }
            Danger::UnboundedCopy(_) => (
                TAINTED_INDEX.name,
                format!(
                    "'{name}' copies an untrusted string of any length, which may go out of bounds"
                ),
            ),
            Danger::Command => {
                (GENERIC_TAINT.name, format!("Untrusted data decides what '{name}' runs"))
            }
            Danger::Format => {
                (GENERIC_TAINT.name, format!("Untrusted data is the format string of '{name}'"))
            }
            Danger::Declared => {
                (GENERIC_TAINT.name, format!("Untrusted data is passed to '{name}'"))
            }
        };
        let span = index
            .and_then(|index| call.call.arguments.get(index))
            .map_or(cx.span(), |argument| argument.span);
        cx.report(Defect::new(checker, message).at(span).about(origin));
    }
}

/// Whether a string that was never measured goes to a fixed buffer that is smaller than its own.
fn may_overflow(cx: &mut Context, target: Value, source: Value) -> bool {
    let is_fixed = matches!(cx.region(target), Region::Stack { .. } | Region::Global(_));
    let (Some(room), own) = (cx.extent(target).filter(|_| is_fixed), cx.extent(source)) else {
        return false;
    };
    crate::bounds::known_length(cx, source).is_none()
        && own.is_none_or(|own| cx.margin(own, room).0 > 0)
}
