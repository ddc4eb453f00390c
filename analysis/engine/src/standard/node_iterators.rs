//! The iterators of lists, maps, sets and deques. The first word is the address of the element.

use cvet_ir::standard::NodeKind;
use cvet_ir::{BinaryOperator, Program, TypeId};

use super::nodes::{Link, Node, Position};
use super::objects::{self, MemberCall, fresh_pointer, pointer_in};
use super::{CONTAINER_BOUNDS, Class, INNER_POINTER, class_of, views};
use crate::execution::{CallEvent, Context, Defect};
use crate::solver::Value;

fn iterates(program: &Program, iterator: TypeId, kind: NodeKind) -> bool {
    program.types[iterator].container.and_then(|it| class_of(program, it))
        == Some(Class::Nodes(kind))
}

pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    if member.is_constructor() {
        let Some(source) = objects::position_argument(cx, member, 0) else { return false };
        objects::forget(cx, member.this, member.ty);
        objects::set_pointer(cx, member.this, source);
        return true;
    }
    let element = pointer_in(cx, member.this);
    match member.name {
        "operator*" | "operator->" => {
            if let Some(node) = cx.get::<Node>(element) {
                check_found(cx, element, node);
                // The nodes of a hash table stay where they are, so an insertion loses only their order.
                if node.link == Link::Rehashed || iterates(cx.program(), member.ty, NodeKind::Deque)
                {
                    check_linked(cx, element, node);
                }
            }
            cx.set_result(element);
        }
        "key" if member.gives_position(cx.program()) => {
            let key = key_beside(cx, element);
            cx.assume(key, true);
            cx.set_result(key);
        }
        "operator++" | "operator--" => {
            let next = step(cx, element, member.ty, member.name == "operator++");
            views::move_iterator(cx, member, element, next);
        }
        _ => return views::iterator_operator(cx, member.call) || free_function(cx, member.call),
    }
    true
}

/// Where the key lies if the iterator leads straight to the value, as Qt's do.
pub(super) fn key_beside(cx: &mut Context, element: Value) -> Value {
    cx.combine("key", [element, Value::ZERO], cx.program().pointer_type())
}

fn step(cx: &mut Context, element: Value, iterator: TypeId, is_forward: bool) -> Value {
    let node = cx.get::<Node>(element);
    if let Some(node) = node {
        check_linked(cx, element, node);
    }
    if !is_forward {
        cx.invalidate_deeply(node.map_or(element, |node| node.container), None);
    }
    let next = fresh_pointer(cx);
    // Only a forward list names an element by the one before it.
    let is_named = iterates(cx.program(), iterator, NodeKind::ForwardList);
    let position = if is_named { Position::After(element) } else { Position::Anywhere };
    if let Some(node) = node {
        cx.set(next, Node { position, ..node });
    }
    next
}

/// `std::next` by one, and `begin() + n` of a deque.
pub(super) fn free_function(cx: &mut Context, call: &CallEvent) -> bool {
    let (&[iterator, distance], [parameter, _]) = (call.arguments, &call.function.parameters[..])
    else {
        return false;
    };
    let element = pointer_in(cx, iterator);
    let result = match (&*call.function.name, cx.get::<Node>(element)) {
        ("next", _) if distance == Value::ONE => step(cx, element, parameter.ty, true),
        ("operator+", Some(node)) if node.position == Position::Front && !cx.is_null(distance) => {
            let inside = fresh_pointer(cx);
            cx.set(inside, Node { position: Position::Inside, ..node });
            inside
        }
        _ => return false,
    };
    objects::return_pointer(cx, call, result);
    true
}

fn check_linked(cx: &mut Context, element: Value, node: Node) {
    if node.link != Link::Valid {
        let message = "Inner pointer of container used after an insertion invalidated it";
        cx.report_fatal(Defect::new(INNER_POINTER, message).about(element).blaming_caller());
    }
}

/// Reports the result of a lookup that the path has found to be the end.
fn check_found(cx: &mut Context, element: Value, node: Node) {
    let presence = cx.compare(BinaryOperator::NotEqual, element, node.container);
    if matches!(node.position, Position::Key(_)) && cx.is_null(presence) {
        let message = "Out of bound dereference of an iterator that is the end of its container";
        cx.report_fatal(
            Defect::new(CONTAINER_BOUNDS, message).about(element).because_null(presence),
        );
    }
}
