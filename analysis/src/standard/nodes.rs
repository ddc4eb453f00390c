//! Lists, maps, sets, deques and their adaptors, whose elements stay put while others come and go.
//!
//! The first word of a container identifies it, and is also its end iterator. Each lookup gives a
//! new symbol for the element, which a fact ties to the container.

use super::buffers::{self, kill};
use super::classes::{NodeKind, wording};
use super::objects::{
    self, MemberCall, absorb, fresh_pointer, pointer_in, return_pointer, set_size, size,
};
use super::{Class, INNER_POINTER, class_of};
use crate::engine::{Context, Defect, Fact};
use crate::ir::{BinaryOperator, FunctionKind};
use crate::solver::Value;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
enum Position {
    Front,
    Back,
    /// Found by this key.
    Key(Value),
    Anywhere,
}

/// The subject is the address of an element.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Node {
    container: Value,
    position: Position,
    /// References to it are valid, but iterators are not.
    is_unlinked: bool,
}

impl Fact for Node {
    fn values(&self) -> Vec<Value> {
        vec![self.container]
    }

    fn is_hazard(&self) -> bool {
        self.is_unlinked
    }
}

fn nodes_of(cx: &mut Context, member: &MemberCall) -> Vec<(Value, Node)> {
    let container = pointer_in(cx, member.this);
    let mut nodes = cx.all::<Node>();
    nodes.retain(|(_, node)| node.container == container);
    nodes
}

fn lend(cx: &mut Context, member: &MemberCall, position: Position) -> Value {
    let (container, element) = (pointer_in(cx, member.this), fresh_pointer(cx));
    cx.set(element, Node { container, position, is_unlinked: false });
    cx.note_source(element, wording(cx.program(), member.ty).obtained);
    element
}

fn destroy(cx: &mut Context, member: &MemberCall, element: Value) {
    let name = wording(cx.program(), member.ty).name;
    cx.remove::<Node>(element);
    kill(cx, element, format!("Element of '{name}' deallocated by {}", member.action()));
}

fn destroy_where(cx: &mut Context, member: &MemberCall, is_removed: impl Fn(Position) -> bool) {
    for (element, node) in nodes_of(cx, member) {
        if is_removed(node.position) {
            destroy(cx, member, element);
        }
    }
}

/// A key that is a scalar.
fn key(cx: &mut Context, member: &MemberCall) -> Position {
    let program = cx.program();
    let scalar = member
        .parameters
        .first()
        .filter(|it| objects::is_object(it.passing))
        .and_then(|it| program.types[it.ty].scalar);
    scalar.map_or(Position::Anywhere, |scalar| Position::Key(cx.load(member.arguments[0], scalar)))
}

pub(super) fn member(cx: &mut Context, member: &MemberCall, kind: NodeKind) -> bool {
    let this = member.this;
    match member.name {
        _ if member.is_constructor() => {
            let is_empty = member.arguments.is_empty();
            if !is_empty {
                return false;
            }
            objects::forget(cx, this, member.ty);
            set_size(cx, this, Value::ZERO);
        }
        "operator=" | "assign" => {
            destroy_where(cx, member, |_| true);
            return false;
        }
        name if name == "clear" || member.kind == FunctionKind::Destructor => {
            destroy_where(cx, member, |_| true);
            objects::forget(cx, this, member.ty);
            set_size(cx, this, Value::ZERO);
        }
        "end" | "cend" => {
            let end = pointer_in(cx, this);
            return_pointer(cx, member.call, end);
        }
        "begin" | "cbegin" => begin(cx, member),
        "front" => return_element(cx, member, Position::Front),
        "back" | "top" => return_element(cx, member, Position::Back),
        "lower_bound" | "upper_bound" => return_element(cx, member, Position::Anywhere),
        "find" | "at" | "operator[]" => {
            let position = key(cx, member);
            if member.name == "operator[]" && kind != NodeKind::Deque {
                absorb(cx, member.arguments, member.parameters);
                let grown = objects::size_from(cx, 1);
                set_size(cx, this, grown);
            }
            return_element(cx, member, position);
        }
        "pop_front" | "pop_back" | "pop" => {
            let is_front = member.name == "pop_front" || kind == NodeKind::Queue;
            let removed = if is_front { Position::Front } else { Position::Back };
            destroy_where(cx, member, |position| position == removed);
            shrink(cx, member);
        }
        "erase" => erase(cx, member),
        name if name.starts_with("push")
            || name.starts_with("insert")
            || name.contains("emplace") =>
        {
            insert(cx, member, kind);
        }
        _ => return buffers::size_query(cx, member),
    }
    true
}

fn return_element(cx: &mut Context, member: &MemberCall, position: Position) {
    let element = lend(cx, member, position);
    return_pointer(cx, member.call, element);
}

fn begin(cx: &mut Context, member: &MemberCall) {
    let (end, size) = (pointer_in(cx, member.this), size(cx, member.this));
    let may_be_empty = cx.truth(size) != Some(true);
    let is_empty = |cx: &mut Context| {
        cx.assume(size, false);
        return_pointer(cx, member.call, end);
    };
    if cx.is_null(size) {
        return is_empty(cx);
    }
    if may_be_empty {
        cx.fork(|cx| is_empty(cx));
    }
    cx.assume(size, true);
    let first = lend(cx, member, Position::Front);
    let differs = cx.compare(BinaryOperator::NotEqual, first, end);
    cx.assume(differs, true);
    return_pointer(cx, member.call, first);
}

fn shrink(cx: &mut Context, member: &MemberCall) {
    let old = size(cx, member.this);
    let new = match cx.constant(old) {
        Some(count @ 1..) if member.name != "erase" => cx.integer(count - 1),
        _ => objects::size_from(cx, 0),
    };
    set_size(cx, member.this, new);
}

fn erase(cx: &mut Context, member: &MemberCall) {
    match objects::position_argument(cx, member, 0) {
        // A range may be empty.
        Some(_) if member.arguments.len() > 1 => {}
        Some(element) => {
            if cx.base(element) != pointer_in(cx, member.this) {
                destroy(cx, member, element);
            }
        }
        None => {
            let erased = key(cx, member);
            destroy_where(cx, member, |position| {
                position == erased && erased != Position::Anywhere
            });
        }
    }
    reposition(cx, member, |_| Position::Anywhere, false);
    shrink(cx, member);
    if member.call.result_address.is_some() {
        return_element(cx, member, Position::Anywhere);
    }
}

/// Updates which elements are known to be at the ends, and perhaps ends all iterators.
fn reposition(
    cx: &mut Context,
    member: &MemberCall,
    moved: impl Fn(Position) -> Position,
    unlinks: bool,
) {
    for (element, node) in nodes_of(cx, member) {
        let position =
            if let Position::Key(_) = node.position { node.position } else { moved(node.position) };
        cx.set(element, Node { position, is_unlinked: node.is_unlinked || unlinks, ..node });
        if unlinks && !node.is_unlinked {
            let name = wording(cx.program(), member.ty).name;
            cx.note(element, format!("Iterators of '{name}' invalidated by {}", member.action()));
        }
    }
}

fn insert(cx: &mut Context, member: &MemberCall, kind: NodeKind) {
    let is_keyed = matches!(kind, NodeKind::Ordered | NodeKind::Hashed);
    let end = match member.name {
        "push_front" | "emplace_front" => Position::Front,
        "push_back" | "emplace_back" => Position::Back,
        _ if matches!(kind, NodeKind::Queue | NodeKind::Stack) => Position::Back,
        _ => Position::Anywhere,
    };
    let program = cx.program();
    let is_iterator =
        |index: usize| class_of(program, member.parameters[index].ty) == Some(Class::NodeIterator);
    let is_single = end != Position::Anywhere
        || member.name.contains("emplace")
        || is_keyed && member.arguments.len() == 1;
    let first_value =
        usize::from(!member.arguments.is_empty() && is_iterator(0) && end == Position::Anywhere);
    absorb(cx, &member.arguments[first_value..], &member.parameters[first_value..]);
    let moved = |position| {
        if position == end || end == Position::Anywhere { Position::Anywhere } else { position }
    };
    reposition(cx, member, moved, matches!(kind, NodeKind::Deque | NodeKind::Hashed));
    let old = size(cx, member.this);
    let new = match cx.constant(old) {
        Some(count) if end != Position::Anywhere => cx.integer(count + 1),
        _ => objects::size_from(cx, is_single.into()),
    };
    set_size(cx, member.this, new);
    if member.call.call.dest.is_some() || member.call.result_address.is_some() {
        return_element(cx, member, end);
    }
}

pub(super) fn iterator_member(cx: &mut Context, member: &MemberCall) -> bool {
    if member.is_constructor() {
        let Some(source) = objects::position_argument(cx, member, 0) else { return false };
        objects::forget(cx, member.this, member.ty);
        objects::set_pointer(cx, member.this, source);
        return true;
    }
    let element = pointer_in(cx, member.this);
    let node = cx.get::<Node>(element);
    match member.name {
        "operator*" | "operator->" => cx.set_result(element),
        "operator++" | "operator--" => {
            if node.is_some_and(|node| node.is_unlinked) {
                let message = "Inner pointer of container used after an insertion invalidated it";
                cx.report_fatal(
                    Defect::new(INNER_POINTER, message).about(element).blaming_caller(),
                );
            }
            let next = fresh_pointer(cx);
            if let Some(node) = node {
                cx.set(next, Node { position: Position::Anywhere, ..node });
            }
            super::views::move_iterator(cx, member, element, next);
        }
        _ => return false,
    }
    true
}
