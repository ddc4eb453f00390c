//! `std::vector`. Its words are the buffer, the size and the capacity that is guaranteed.

use super::buffers::{self, Owner};
use super::objects::{self, MemberCall, absorb, add, advance, set_size, size, size_from};
use super::{Class, class_of};
use crate::engine::Context;
use crate::ir::{BinaryOperator, Passing};
use crate::solver::Value;

const CAPACITY: u64 = 2;
/// Only this many leading elements are remembered, which keeps states small.
const MAX_KNOWN_ELEMENTS: i128 = 4;

pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    if buffers::access(cx, member) {
        return true;
    }
    let (owner, this) = (Owner::of(member), member.this);
    match (member.name, member.count_argument()) {
        _ if member.is_constructor() => replace_contents(cx, member),
        ("operator=" | "assign", _) => {
            destroy_elements(cx, member);
            replace_contents(cx, member);
            cx.set_result(this);
        }
        ("clear", _) => {
            destroy_elements(cx, member);
            set_size(cx, this, Value::ZERO);
        }
        ("capacity", _) => {
            let (actual, least) = (size_from(cx, 0), objects::count_at(cx, this, CAPACITY));
            for bound in [least, size(cx, this)] {
                let holds = cx.compare(BinaryOperator::GreaterOrEqual, actual, bound);
                cx.assume(holds, true);
            }
            objects::set_count_at(cx, this, CAPACITY, actual);
            cx.set_result(actual);
        }
        ("reserve", Some(count)) => reserve(cx, member, count),
        ("resize", Some(count)) => {
            absorb(cx, &member.arguments[1..], &member.parameters[1..]);
            grow_to(cx, member, count);
            forget_elements(cx, owner);
        }
        ("shrink_to_fit", _) => {
            owner.reallocate(cx, || member.action());
            let size = size(cx, this);
            objects::set_count_at(cx, this, CAPACITY, size);
        }
        ("push_back" | "emplace_back", _) => push_back(cx, member),
        ("pop_back", _) => {
            let old = objects::bounded_size(cx, this);
            let new = add(cx, old, -1);
            let last = element_address(cx, member, new);
            owner.reallocate_from(cx, last, || member.action());
            forget_elements(cx, owner);
            set_size(cx, this, new);
        }
        ("insert" | "emplace" | "erase", _) => return edit(cx, member),
        ("swap", _) => objects::swap(cx, this, member.arguments[0], 3),
        _ => return false,
    }
    true
}

fn stride(cx: &Context, member: &MemberCall) -> i128 {
    objects::stride_of(cx.program(), member.element(cx.program()))
}

fn element_address(cx: &mut Context, member: &MemberCall, index: Value) -> Value {
    let buffer = Owner::of(member).buffer(cx);
    advance(cx, buffer, index, stride(cx, member))
}

fn forget_elements(cx: &mut Context, owner: Owner) {
    let buffer = owner.buffer(cx);
    cx.invalidate(buffer, None);
}

fn destroy_elements(cx: &mut Context, member: &MemberCall) {
    let owner = Owner::of(member);
    owner.destroy_strings_inside(cx, || member.action());
    forget_elements(cx, owner);
    owner.reallocate(cx, || member.action());
}

/// A constructor or an assignment.
fn replace_contents(cx: &mut Context, member: &MemberCall) {
    let (program, this) = (cx.program(), member.this);
    let first = member.parameters.first().map(|it| &*program.types[it.ty].qualified_name);
    if member.kind.is_move() {
        let source = member.arguments[0];
        cx.copy_memory(this, source, 3 * program.pointer_type().size());
        return objects::forget(cx, source, member.ty);
    }
    let count = match first {
        None | Some("std::allocator") => Some(Value::ZERO),
        Some("std::vector" | "std::initializer_list") => Some(size(cx, member.arguments[0])),
        _ => member.count_argument(),
    };
    if first != Some("std::vector") {
        absorb(cx, member.arguments, member.parameters);
    }
    objects::forget(cx, this, member.ty);
    if let Some(count) = count {
        set_size(cx, this, count);
        if member.is_constructor() {
            objects::set_count_at(cx, this, CAPACITY, count);
        }
    }
}

/// Whether any code in the file reserves room in a vector of this type. If so, a capacity that the
/// path does not know may well be enough.
fn may_be_reserved(cx: &Context, member: &MemberCall) -> bool {
    let mut functions = cx.program().functions.values();
    functions.any(|function| function.class == Some(member.ty) && &*function.name == "reserve")
}

/// The bounds of how far a size exceeds the guaranteed capacity.
fn excess(cx: &mut Context, member: &MemberCall, wanted: Value) -> (i128, i128) {
    let capacity = objects::count_at(cx, member.this, CAPACITY);
    cx.margin(wanted, capacity)
}

/// Moves the elements, and ends the pointers to them.
fn relocate(cx: &mut Context, member: &MemberCall) {
    let owner = Owner::of(member);
    let (old, count) = (owner.buffer(cx), size(cx, member.this));
    if let Some(new) = owner.reallocate(cx, || member.action())
        && let Some(count @ 1..=MAX_KNOWN_ELEMENTS) = cx.constant(count)
    {
        cx.copy_memory(new, old, (count * stride(cx, member)) as u64);
    }
}

fn reserve(cx: &mut Context, member: &MemberCall, count: Value) {
    if excess(cx, member, count).1 > 0 {
        relocate(cx, member);
        objects::set_count_at(cx, member.this, CAPACITY, count);
    }
}

/// Sets the size. Says whether the elements may have moved.
fn grow_to(cx: &mut Context, member: &MemberCall, new: Value) -> bool {
    let old = size(cx, member.this);
    let (least, most) = excess(cx, member, new);
    let is_shrinking = cx.margin(new, old).1 <= 0;
    let is_certain = least > 0 && !cx.is_widened(new);
    let is_open = most > 0 && (member.name != "resize" || cx.margin(new, old).0 > 0);
    let moves = !is_shrinking
        && (is_certain
            || is_open && Owner::of(member).is_borrowed(cx) && !may_be_reserved(cx, member));
    if moves {
        relocate(cx, member);
    }
    if is_certain {
        objects::set_count_at(cx, member.this, CAPACITY, new);
    }
    set_size(cx, member.this, new);
    moves
}

fn push_back(cx: &mut Context, member: &MemberCall) {
    let program = cx.program();
    let old = objects::bounded_size(cx, member.this);
    let is_known = cx.constant(old).is_some_and(|index| index < MAX_KNOWN_ELEMENTS);
    let element = member.element(program);
    // Only what may dangle is worth remembering.
    let is_pointer = element.is_some_and(|it| {
        program.types[it].scalar.is_some_and(|scalar| scalar.is_pointer())
            || class_of(program, it).is_some_and(Class::is_view)
    });
    let source = match member.parameters {
        [only] if is_known && is_pointer && only.passing != Passing::Value => Some(only.ty),
        _ => None,
    };
    let is_view_of_string = source.is_some_and(|it| class_of(program, it) == Some(Class::String))
        && element.is_some_and(|it| class_of(program, it) == Some(Class::StringView));
    let new = add(cx, old, 1);
    grow_to(cx, member, new);
    let place = element_address(cx, member, old);
    match source {
        Some(_) if source == element => {
            let pointer = objects::pointer_in(cx, member.arguments[0]);
            cx.escape(pointer);
            cx.copy_memory(place, member.arguments[0], stride(cx, member) as u64);
        }
        Some(ty) if is_view_of_string => {
            let start = Owner { object: member.arguments[0], ty }.lend(cx, Value::ZERO);
            objects::set_pointer(cx, place, start);
        }
        _ => absorb(cx, member.arguments, member.parameters),
    }
    if member.call.call.dest.is_some() {
        let last = Owner::of(member).lend(cx, old);
        cx.set_result(last);
    }
}

/// `insert`, `emplace` and `erase`, which end the pointers from their position on.
fn edit(cx: &mut Context, member: &MemberCall) -> bool {
    let (owner, this) = (Owner::of(member), member.this);
    let Some(position) = objects::position_argument(cx, member, 0) else { return false };
    let (buffer, old) = (owner.buffer(cx), objects::bounded_size(cx, this));
    let offset = if cx.base(position) == buffer {
        cx.offset(position)
    } else {
        cx.fresh(crate::ir::Scalar::OFFSET)
    };
    let is_single = member.arguments.len() == 1 + usize::from(member.name != "erase")
        && member
            .parameters
            .iter()
            .all(|it| &*cx.program().types[it.ty].qualified_name != "std::initializer_list");
    let has_moved = if member.name == "erase" {
        let new = if is_single { add(cx, old, -1) } else { size_from(cx, 0) };
        set_size(cx, this, new);
        false
    } else {
        let new =
            if is_single || member.name == "emplace" { add(cx, old, 1) } else { size_from(cx, 0) };
        absorb(cx, &member.arguments[1..], &member.parameters[1..]);
        grow_to(cx, member, new)
    };
    if !has_moved {
        owner.reallocate_from(cx, position, || member.action());
    }
    forget_elements(cx, owner);
    let start = owner.lend(cx, Value::ZERO);
    let result = cx.offset_by(start, offset);
    objects::return_pointer(cx, member.call, result);
    true
}
