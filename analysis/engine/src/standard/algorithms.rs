//! The algorithms of the standard library.

use cvet_ir::{BinaryOperator, Scalar};

use super::objects::{self, pointer_in};
use super::{Class, class_of, keys};
use crate::execution::{CallEvent, Context};

/// A search for a value, which changes nothing and so gives one answer while the range stays as it is.
pub(super) fn look_up(cx: &mut Context, call: &CallEvent) -> bool {
    let (program, name) = (cx.program(), &*call.function.name);
    let (&[first, last, wanted], [iterator, _, parameter]) =
        (call.arguments, &call.function.parameters[..])
    else {
        return false;
    };
    if !matches!(name, "find" | "count" | "binary_search" | "lower_bound" | "upper_bound")
        || class_of(program, iterator.ty) != Some(Class::PointerIterator)
    {
        return false;
    }
    let element = super::views::iterated_type(program, iterator.ty);
    let Some(key) = element.and_then(|it| keys::of_argument(cx, wanted, parameter, it)) else {
        return false;
    };
    let (first, last) = (pointer_in(cx, first), pointer_in(cx, last));
    let is_empty = cx.compare(BinaryOperator::Equal, first, last);
    let contents = cx.observe(name, [first, last], None, Scalar::OFFSET);
    let answer = match call.call.dest {
        _ if cx.truth(is_empty) == Some(true) => crate::solver::Value::ZERO,
        Some(dest) => cx.combine(name, [contents, key], cx.body().slots[dest].ty),
        None => cx.combine(name, [contents, key], Scalar::OFFSET),
    };
    let result = match call.result_address {
        Some(_) if cx.truth(is_empty) == Some(true) => first,
        Some(_) => cx.offset_by(cx.base(first), answer),
        None => answer,
    };
    objects::return_pointer(cx, call, result);
    true
}
