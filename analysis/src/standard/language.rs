//! The library's share of the language: `dynamic_cast`, and direct calls of `operator new`.

use crate::engine::{CallEvent, Context, Release};
use crate::ir::{Function, FunctionFlags, Passing, TypeId};
use crate::models::Family;
use crate::solver::Value;

/// A replaceable global `operator new` or `operator delete`, without a placement.
pub(super) fn is_allocation_function(function: &Function) -> bool {
    let name = function.qualified_name.trim_end_matches("[]");
    matches!(name, "operator new" | "operator delete")
        && function.flags.contains(FunctionFlags::SYSTEM)
        && function.body.is_none()
        && function.parameters.iter().skip(1).all(|it| it.passing == Passing::Value)
}

pub(super) fn allocate_or_release(cx: &mut Context, call: &CallEvent) -> bool {
    let Some(first) = call.argument(0) else { return false };
    let name = &*call.function.name;
    let family = if name.ends_with("[]") { Family::NewArray } else { Family::New };
    if name.starts_with("operator new") {
        let pointer = cx.allocate(Some(first));
        cx.fill_region(pointer, Value::UNDEFINED);
        cx.assume(pointer, true);
        cx.acquire(pointer, family);
        cx.set_result(pointer);
    } else {
        let operand = Some(call.call.arguments[0].value);
        cx.release(&Release { handle: first, operand, family, by: name });
    }
    true
}

/// A cast of a pointer, if it is null or the path saw its object being constructed.
pub(super) fn dynamic_cast(cx: &mut Context, call: &CallEvent) -> bool {
    let (&[pointer], [from], Some(to)) =
        (call.arguments, &call.function.parameters[..], &call.function.result)
    else {
        return false;
    };
    if cx.is_null(pointer) {
        cx.set_result(pointer);
        return true;
    }
    let Some(class) = cx.dynamic_type(pointer) else { return false };
    let types = &cx.program().types;
    let offsets = |part: TypeId| -> Vec<i128> {
        let all = types[class].bases.iter().copied().chain([(class, 0)]);
        all.filter(|it| it.0 == part).map(|it| it.1.into()).collect()
    };
    let result = match (&offsets(from.ty)[..], &offsets(to.ty)[..]) {
        // A cast to `void *` always succeeds.
        ([_], []) if !types[to.ty].qualified_name.is_empty() => Value::ZERO,
        (&[from], &[to]) => {
            let distance = cx.integer(to - from);
            cx.offset_by(pointer, distance)
        }
        _ => return false,
    };
    cx.set_result(result);
    true
}
