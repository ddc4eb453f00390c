//! Elements that a container does not have.

use super::classes::wording;
use super::objects::MemberCall;
use super::{CONTAINER_BOUNDS, Class};
use crate::execution::{Context, Defect};
use crate::solver::Value;

/// Sets a size, which a later report may rest on.
pub(super) fn state_size(cx: &mut Context, member: &MemberCall, size: Value) {
    let object = member.this;
    member.set_size(cx, size);
    match cx.terms().as_integer(size) {
        Some(0) => cx.note_latest(object, "The container is empty here"),
        Some(1) => cx.note_latest(object, "The container has 1 element here"),
        Some(count) => cx.note_latest(object, format!("The container has {count} elements here")),
        None => {}
    }
}

/// Reports a member that needs an element beyond the size.
///
/// A size that the path only supposes, as by leaving a loop at once, is no evidence. So the size
/// must have been counted without a guess, or the index must be computed from it.
pub(super) fn check(cx: &mut Context, member: &MemberCall) {
    let index = match member.name {
        "front" | "back" | "top" | "pop" | "pop_front" | "pop_back"
            if member.arguments.is_empty() =>
        {
            Value::ZERO
        }
        "operator[]" if let Some(index) = member.count_argument() => index,
        _ => return,
    };
    let size = member.size(cx);
    let count = cx.terms().as_integer(size);
    // A string has a terminator.
    let slack = i128::from(member.class == Class::String && member.name == "operator[]");
    let is_outside = match count {
        Some(count) => index != Value::UNDEFINED && cx.bounds(index).0 >= count + slack,
        None => index == size && slack == 0,
    };
    if !is_outside {
        return;
    }
    let (name, method) = (wording(cx.program(), member.ty).name, &member.call.function.name);
    let message = match count {
        Some(0) => format!("Out of bound access by '{method}' to an empty '{name}'"),
        Some(count) => format!("Out of bound access after the end of a '{name}' of size {count}"),
        None => format!("Out of bound access to a '{name}' at an index that equals its size"),
    };
    let defect = Defect::new(CONTAINER_BOUNDS, message).about(member.this);
    cx.report_fatal(defect);
}
