//! The library's share of the language: casts that depend on the dynamic type, and direct calls of
//! `operator new`.

use cvet_ir::{Function, FunctionFlags, Passing, TypeId};

use crate::execution::{CallEvent, Context, Release};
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

/// A cast of a pointer, if it is null or the path saw its object being constructed. Failing that, a
/// virtual base is taken to lie where it does in a complete object of the pointer's class.
pub(super) fn cast(cx: &mut Context, call: &CallEvent) -> bool {
    let (&[pointer], [from], Some(to)) =
        (call.arguments, &call.function.parameters[..], &call.function.result)
    else {
        return false;
    };
    if cx.is_null(pointer) {
        cx.set_result(pointer);
        return true;
    }
    let (types, is_upward) = (&cx.program().types, &*call.function.name == "virtual_base");
    let is_consistent =
        |&class: &TypeId| class == from.ty || types[class].bases.iter().any(|it| it.0 == from.ty);
    let known = cx.dynamic_type(pointer).filter(is_consistent);
    let Some(class) = known.or(is_upward.then_some(from.ty)) else { return false };
    let offsets = |part: TypeId| -> Vec<i128> {
        let all = types[class].bases.iter().copied().chain([(class, 0)]);
        all.filter(|it| it.0 == part).map(|it| it.1.into()).collect()
    };
    let result = match (&offsets(from.ty)[..], &offsets(to.ty)[..]) {
        // A cast to `void *` always succeeds.
        ([_], []) if !is_upward && !types[to.ty].qualified_name.is_empty() => Value::ZERO,
        (&[from], &[to]) => {
            let distance = cx.integer(to - from);
            cx.offset_by(pointer, distance)
        }
        _ => return false,
    };
    cx.set_result(result);
    true
}
