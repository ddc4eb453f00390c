//! `std::vector`. Its words are the buffer, the size and the capacity that is guaranteed.

use cvet_ir::BinaryOperator;

use super::bounds;
use super::buffers::{self, Owner};
use super::elements::{self, Cause};
use super::objects::{self, MemberCall, absorb, add, advance, set_size, size, size_from};
use crate::execution::Context;
use crate::solver::Value;

const CAPACITY: u64 = 2;
/// Only this many leading elements are remembered, which keeps states small.
const MAX_KNOWN_ELEMENTS: i128 = 4;
/// A longer table of zeros is mostly filled by loops that the engine can only guess at.
const MAX_ZEROED_ELEMENTS: i128 = 16;

pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    bounds::check(cx, member);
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
            bounds::state_size(cx, member, Value::ZERO);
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
            let old = size(cx, this);
            if !grow_to(cx, member, count) && cx.margin(count, old).0 < 0 {
                let first_erased = element_address(cx, member, count);
                owner.reallocate_from(cx, first_erased, || member.action());
            }
            bounds::state_size(cx, member, count);
            forget_elements(cx, owner);
        }
        ("shrink_to_fit", _) => {
            owner.reallocate(cx, || member.action());
            let size = size(cx, this);
            objects::set_count_at(cx, this, CAPACITY, size);
        }
        // Qt appends a whole list under the same name.
        ("push_back", _) if member.parameters.iter().any(|it| it.ty == member.ty) => return false,
        ("push_back" | "emplace_back", _) => push_back(cx, member),
        ("pop_back", _) => {
            let old = objects::bounded_size(cx, this);
            let new = add(cx, old, -1);
            let last = element_address(cx, member, new);
            destroy_element(cx, member, last);
            end_pointers_from(cx, member, last, new);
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
    objects::publish(cx, buffer);
    cx.invalidate(buffer, None);
}

fn destroy_elements(cx: &mut Context, member: &MemberCall) {
    let owner = Owner::of(member);
    owner.destroy_elements(cx, Cause::new(&|| member.action()));
    owner.reallocate(cx, || member.action());
}

fn destroy_element(cx: &mut Context, member: &MemberCall, address: Value) {
    if let Some(element) = member.element(cx.program()) {
        elements::destroy(cx, address, element, Cause::new(&|| member.action()));
    }
    elements::discard(cx, address, stride(cx, member) as u64);
}

/// Ends the pointers from a position on, and keeps the `count` elements before it.
fn end_pointers_from(cx: &mut Context, member: &MemberCall, first: Value, count: Value) {
    let old = cx.base(first);
    if let Some(new) = Owner::of(member).reallocate_from(cx, first, || member.action()) {
        move_elements(cx, member, [old, new], count);
    }
}

fn move_elements(cx: &mut Context, member: &MemberCall, [old, new]: [Value; 2], count: Value) {
    match cx.constant(count) {
        Some(count @ 0..=MAX_KNOWN_ELEMENTS) => {
            let size = (count * stride(cx, member)) as u64;
            cx.copy_memory(new, old, size);
            elements::discard(cx, old, size);
        }
        _ => objects::publish(cx, old),
    }
}

/// The buffer, for writing elements that are to be remembered. The vector then holds it in a
/// cell, so that whatever reaches the vector reaches the elements.
fn pinned_buffer(cx: &mut Context, member: &MemberCall) -> Value {
    let buffer = Owner::of(member).buffer(cx);
    objects::set_pointer(cx, member.this, buffer);
    buffer
}

/// A constructor or an assignment.
fn replace_contents(cx: &mut Context, member: &MemberCall) {
    let (program, this) = (cx.program(), member.this);
    let first = member.parameters.first().map(|it| program.types[it.ty].standard_name());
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
    let is_plain =
        member.element(program).is_some_and(|it| program.types[it].is_trivially_copyable);
    let known = count.and_then(|count| cx.terms().as_integer(count));
    let size = known.filter(|it| is_plain && (1..=MAX_KNOWN_ELEMENTS).contains(it));
    let size = size.map(|count| (count * stride(cx, member)) as u64);
    let source = size
        .filter(|_| matches!(first, Some("std::vector" | "std::initializer_list")))
        .map(|_| objects::pointer_in(cx, member.arguments[0]));
    if source.is_none() {
        absorb(cx, member.arguments, member.parameters);
    }
    objects::forget(cx, this, member.ty);
    if let Some((source, size)) = source.zip(size) {
        let buffer = pinned_buffer(cx, member);
        cx.copy_memory(buffer, source, size);
    }
    let is_scalar = member.element(program).is_some_and(|it| program.types[it].scalar.is_some());
    let is_value_initialized = member.count_argument().is_some()
        && member
            .parameters
            .get(1)
            .is_none_or(|it| program.types[it.ty].qualified_name.ends_with("allocator"));
    if let Some(count @ 1..=MAX_ZEROED_ELEMENTS) =
        known.filter(|_| is_scalar && is_value_initialized)
    {
        let buffer = pinned_buffer(cx, member);
        cx.set_bytes(buffer, 0, (count * stride(cx, member)) as u64);
    }
    if let Some(count) = count {
        bounds::state_size(cx, member, count);
        if member.is_constructor() {
            // A small vector has room within itself.
            let room = program.types[member.ty]
                .count
                .map(i128::from)
                .filter(|&it| cx.bounds(count).1 < it);
            let capacity = room.map_or(count, |room| cx.integer(room));
            objects::set_count_at(cx, this, CAPACITY, capacity);
        }
    }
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
    if let Some(new) = owner.reallocate(cx, || member.action()) {
        move_elements(cx, member, [old, new], count);
    }
}

fn reserve(cx: &mut Context, member: &MemberCall, count: Value) {
    let size = size(cx, member.this);
    if excess(cx, member, count).1 > 0 && cx.margin(count, size).1 > 0 {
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
            || is_open
                && Owner::of(member).is_borrowed(cx)
                && !member.may_be_reserved(cx.program()));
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
    let old = objects::bounded_size(cx, member.this);
    let new = add(cx, old, 1);
    if member.arguments.iter().all(|&it| cx.base(it) != Owner::of(member).buffer(cx))
        && Owner::of(member).lends_only_iterators(cx)
    {
        // The old end goes even if no element moves.
        let end = element_address(cx, member, old);
        end_pointers_from(cx, member, end, old);
    }
    let buffer = Owner::of(member).buffer(cx);
    // An argument that is an element of the vector is read before the elements move.
    let is_own = member.arguments.iter().any(|&argument| cx.base(argument) == buffer);
    let is_known = !is_own && cx.constant(old).is_some_and(|index| index < MAX_KNOWN_ELEMENTS);
    match member.element(cx.program()).filter(|_| is_known) {
        Some(element) => {
            grow_to(cx, member, new);
            pinned_buffer(cx, member);
            let place = element_address(cx, member, old);
            elements::construct(cx, member.call, place, element);
        }
        None => {
            absorb(cx, member.arguments, member.parameters);
            grow_to(cx, member, new);
        }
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
        cx.fresh(cvet_ir::Scalar::OFFSET)
    };
    let is_single = member.arguments.len() == 1 + usize::from(member.name != "erase")
        && member
            .parameters
            .iter()
            .all(|it| &*cx.program().types[it.ty].qualified_name != "std::initializer_list");
    let has_moved = if member.name == "erase" {
        if is_single && cx.base(position) == buffer {
            destroy_element(cx, member, position);
        }
        let new = if is_single { add(cx, old, -1) } else { size_from(cx, 0) };
        set_size(cx, this, new);
        false
    } else {
        let new =
            if is_single || member.name == "emplace" { add(cx, old, 1) } else { size_from(cx, 0) };
        absorb(cx, &member.arguments[1..], &member.parameters[1..]);
        grow_to(cx, member, new)
    };
    forget_elements(cx, owner);
    if !has_moved {
        owner.reallocate_from(cx, position, || member.action());
    }
    let start = owner.lend(cx, Value::ZERO);
    let result = cx.offset_by(start, offset);
    objects::return_pointer(cx, member.call, result);
    true
}
