//! Which element of a map or set a key gives.
//!
//! The first word of a container points to a table of the elements by key, so the same lookup gives
//! the same element until the container may have changed.

use cvet_ir::{BinaryOperator, Program, TypeId};

use super::classes::wording;
use super::keys;
use super::nodes::{self, Node, Position, is_keyed, lend, nodes_of, return_element};
use super::objects::{self, MemberCall, absorb, pointer_in, return_pointer};
use crate::execution::Context;
use crate::solver::Value;

/// Where the mapped value lies in an element, if the container is a map.
pub(super) fn mapped_offset(program: &Program, member: &MemberCall) -> Option<u64> {
    let container = Some(&program.types[member.ty]).filter(|it| it.is_map())?;
    let &[key, value, ..] = &container.arguments[..] else { return None };
    match container.element {
        Some(element) if element == value => Some(0),
        Some(pair) => Some(program.types[pair].parts.as_ref()?.get(1)?.1),
        // A pair that was never instantiated has no layout, and no code that relies on one.
        None => program.types[key].size,
    }
}

fn allows_repeats(program: &Program, member: &MemberCall) -> bool {
    program.types[member.ty].standard_name().contains("multi")
}

/// Whether two keys that are different values are certain to name different elements.
fn compares_plainly(program: &Program, member: &MemberCall) -> bool {
    let is_standard = |&ty: &TypeId| {
        matches!(program.types[ty].standard_name(), "std::less" | "std::greater" | "std::equal_to")
    };
    let arguments = &program.types[member.ty].arguments;
    arguments.len() <= 2 || arguments.iter().any(is_standard)
}

/// The known elements whose keys may equal this one, though they are other values.
pub(super) fn aliases(cx: &mut Context, member: &MemberCall, key: Value) -> Vec<Value> {
    let is_plain = compares_plainly(cx.program(), member);
    let mut nodes = nodes_of(cx, member);
    nodes.retain(|&(_, node)| match node.position {
        Position::Key(other) if other != key => {
            let is_equal = cx.compare(BinaryOperator::Equal, key, other);
            !is_plain || !cx.is_null(is_equal)
        }
        _ => false,
    });
    nodes.into_iter().map(|it| it.0).collect()
}

/// Forgets which element each key gives, and what those elements hold.
pub(super) fn forget_table(cx: &mut Context, member: &MemberCall) {
    let container = pointer_in(cx, member.this);
    cx.invalidate_deeply(container, None);
}

/// Forgets what the elements of the table hold, but not which keys it has.
pub(super) fn forget_elements(cx: &mut Context, member: &MemberCall) {
    for (element, node) in nodes_of(cx, member) {
        if let Position::Key(_) = node.position {
            cx.invalidate_deeply(element, None);
        }
    }
}

/// The position that the argument at an index names, if it is a key.
pub(super) fn key(cx: &mut Context, member: &MemberCall, index: usize) -> Position {
    let wanted = member.element(cx.program()).filter(|_| is_keyed(member));
    let key = (wanted.zip(member.parameters.get(index)))
        .and_then(|(wanted, given)| keys::of_argument(cx, member.arguments[index], given, wanted));
    key.map_or(Position::Anywhere, Position::Key)
}

/// Whether the element has the key. It may still be the result of a lookup that failed.
pub(super) fn has_key(
    cx: &mut Context,
    member: &MemberCall,
    (element, node): (Value, Node),
    key: Value,
) -> bool {
    let is_beside = mapped_offset(cx.program(), member) == Some(0);
    let stored = if is_beside { super::node_iterators::key_beside(cx, element) } else { element };
    node.position == Position::Key(key)
        || member.element(cx.program()).and_then(|ty| keys::identity(cx, stored, ty)) == Some(key)
}

pub(super) fn presence(cx: &mut Context, member: &MemberCall, element: Value) -> Value {
    let end = pointer_in(cx, member.this);
    cx.compare(BinaryOperator::NotEqual, element, end)
}

/// Whether inserting the key at an index adds nothing, because the container has it.
pub(super) fn has_already(cx: &mut Context, member: &MemberCall, index: usize) -> bool {
    let Position::Key(key) = key(cx, member, index) else { return false };
    !allows_repeats(cx.program(), member)
        && nodes_of(cx, member).into_iter().any(|(element, node)| {
            // The program has read the key from an element that it reached in another way.
            let presence = presence(cx, member, element);
            let is_there = node.position != Position::Key(key) || cx.truth(presence) == Some(true);
            is_there && has_key(cx, member, (element, node), key)
        })
}

/// `operator[]` and `at` of a map, after which the key is there.
fn mapped_value(cx: &mut Context, member: &MemberCall) {
    let (program, position) = (cx.program(), key(cx, member, 0));
    let may_add = member.name == "operator[]" && !has_already(cx, member, 0);
    if may_add {
        absorb(cx, member.arguments, member.parameters);
        nodes::grow_table(cx, member, true);
    }
    let is_missing = |cx: &mut Context, element| {
        let presence = presence(cx, member, element);
        cx.is_null(presence)
    };
    let mut element = lend(cx, member, position);
    // A key that was missing may be there now.
    let is_stale = may_add
        && match position {
            Position::Key(key) => aliases(cx, member, key).into_iter().any(|it| is_missing(cx, it)),
            _ => true,
        };
    if is_stale || is_missing(cx, element) {
        forget_table(cx, member);
        element = lend(cx, member, position);
    }
    let presence = presence(cx, member, element);
    cx.assume(presence, true);
    let value = objects::at_offset(cx, element, mapped_offset(program, member).unwrap_or(0));
    return_pointer(cx, member.call, value);
}

/// How often a container that allows repeats has the key of an element.
fn count(cx: &mut Context, element: Value, presence: Value) -> Value {
    let ty = cx.program().size_type();
    if cx.is_null(presence) {
        return Value::ZERO;
    }
    let repeats = cx.combine("repeats", [element, Value::ZERO], ty);
    cx.assume(repeats, true);
    let presence = cx.convert(presence, ty);
    cx.binary(BinaryOperator::Multiply, presence, repeats, ty)
}

/// `lower_bound` and `upper_bound`.
fn bound(cx: &mut Context, member: &MemberCall, key: Value) {
    if !member.is_const() {
        forget_elements(cx, member);
    }
    let (container, pointer) = (pointer_in(cx, member.this), cx.program().pointer_type());
    let (table, size) = (pointer_in(cx, container), member.size(cx));
    let contents = cx.combine("table", [table, size], pointer);
    let element = cx.combine(member.name, [contents, key], pointer);
    cx.set(element, Node::new(container, Position::Anywhere));
    cx.note_source(element, wording(cx.program(), member.ty).obtained);
    return_pointer(cx, member.call, element);
}

/// The members that take a key.
pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    let program = cx.program();
    let is_asked = matches!(member.name, "count" | "contains") && member.arguments.len() == 1;
    if !is_asked && !member.gives_position(program) {
        return false;
    }
    match (member.name, key(cx, member, 0)) {
        ("at" | "operator[]", _) => mapped_value(cx, member),
        ("find" | "count" | "contains", _) if member.size(cx) == Value::ZERO => {
            let result = if is_asked { Value::ZERO } else { pointer_in(cx, member.this) };
            return_pointer(cx, member.call, result);
        }
        ("find", position) => return_element(cx, member, position),
        ("lower_bound" | "upper_bound", Position::Key(key)) => bound(cx, member, key),
        ("lower_bound" | "upper_bound", _) => return_element(cx, member, Position::Anywhere),
        (_, position @ Position::Key(_)) => {
            let element = lend(cx, member, position);
            let presence = presence(cx, member, element);
            let is_counted = member.name == "count" && allows_repeats(program, member);
            let result = if is_counted { count(cx, element, presence) } else { presence };
            cx.set_result(result);
        }
        _ => return false,
    }
    true
}
