//! Lists, maps, sets, deques and their adaptors, whose elements stay put while others come and go.
//!
//! The first word of a container identifies it, and is also its end iterator. An element is a
//! symbol, which a fact ties to the container. The first word points to a table of the elements
//! by key, so the same lookup gives the same element until the container may have changed.

use cvet_ir::{BinaryOperator, FunctionKind, Program, TypeId};

use super::buffers::{self, kill};
use super::classes::{NodeKind, wording};
use super::elements::{self, Cause};
use super::objects::{
    self, MemberCall, absorb, fresh_pointer, pointer_in, return_pointer, set_size, size,
};
use super::{CONTAINER_BOUNDS, Class, INNER_POINTER, bounds, class_of, keys};
use crate::execution::{Context, Defect, Fact};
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

/// Whether two keys that are different values are certain to name different elements.
fn compares_plainly(program: &Program, member: &MemberCall) -> bool {
    let name = |&ty: &TypeId| &*program.types[ty].qualified_name;
    let mut arguments = program.types[member.ty].arguments.iter();
    arguments.any(|it| matches!(name(it), "std::less" | "std::greater" | "std::equal_to"))
}

/// The known elements whose keys may equal this one, though they are other values.
fn aliases(cx: &mut Context, member: &MemberCall, key: Value) -> Vec<Value> {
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

/// Forgets what the elements of the table hold, but not which keys it has.
fn forget_elements(cx: &mut Context, member: &MemberCall) {
    for (element, node) in nodes_of(cx, member) {
        if let Position::Key(_) = node.position {
            cx.invalidate_deeply(element, None);
        }
    }
}

fn is_keyed(member: &MemberCall) -> bool {
    matches!(member.class, Class::Nodes(NodeKind::Ordered | NodeKind::Hashed))
}

/// Where the mapped value lies in an element, if the container is a map.
fn mapped_offset(program: &Program, member: &MemberCall) -> Option<u64> {
    let container = &program.types[member.ty];
    let [key, _, .., allocator] = container.arguments[..] else { return None };
    let pair = &program.types[*program.types[allocator].arguments.first()?];
    // A pair that was never instantiated has no layout, and no code that relies on one.
    let second = pair.parts.as_ref().and_then(|fields| fields.get(1)).map(|second| second.1);
    second.or(program.types[key].size).filter(|_| container.qualified_name.ends_with("map"))
}

/// Forgets which element each key gives, and what those elements hold.
fn forget_table(cx: &mut Context, member: &MemberCall) {
    let container = pointer_in(cx, member.this);
    cx.invalidate_deeply(container, None);
}

fn lend(cx: &mut Context, member: &MemberCall, position: Position) -> Value {
    let (container, pointer) = (pointer_in(cx, member.this), cx.program().pointer_type());
    let index = match position {
        Position::Key(key) => {
            if !member.is_const() {
                aliases(cx, member, key).into_iter().for_each(|it| cx.invalidate(it, None));
            }
            Some(key)
        }
        Position::Front if !is_keyed(member) => Some(Value::ZERO),
        _ => None,
    };
    let element = match index {
        Some(index) => {
            let entry = objects::advance(cx, container, index, pointer.size().into());
            objects::pointer_in(cx, entry)
        }
        None => {
            // The program may write to an element of the table under this other name.
            match (member.is_const(), is_keyed(member)) {
                (true, _) => {}
                (false, true) => forget_elements(cx, member),
                (false, false) => forget_table(cx, member),
            }
            fresh_pointer(cx)
        }
    };
    cx.set(element, Node { container, position, is_unlinked: false });
    cx.note_source(element, wording(cx.program(), member.ty).obtained);
    element
}

fn destroy(cx: &mut Context, member: &MemberCall, element: Value) {
    let name = wording(cx.program(), member.ty).name;
    let (arguments, action) = (&cx.program().types[member.ty].arguments, || member.action());
    if let Some(offset) = mapped_offset(cx.program(), member) {
        let value = objects::at_offset(cx, element, offset);
        elements::destroy(cx, value, arguments[1], Cause::new(&action));
    }
    if let Some(&ty) = arguments.first() {
        elements::destroy(cx, element, ty, Cause::new(&action));
    }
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

fn key_at(cx: &mut Context, member: &MemberCall, address: Value) -> Option<Value> {
    keys::identity(cx, address, member.element(cx.program())?)
}

fn key(cx: &mut Context, member: &MemberCall) -> Position {
    let wanted = member.element(cx.program()).filter(|_| is_keyed(member));
    let key = (wanted.zip(member.parameters.first()))
        .and_then(|(wanted, given)| keys::of_argument(cx, member.arguments[0], given, wanted));
    key.map_or(Position::Anywhere, Position::Key)
}

fn is_present(cx: &mut Context, member: &MemberCall, element: Value) -> Value {
    let end = pointer_in(cx, member.this);
    cx.compare(BinaryOperator::NotEqual, element, end)
}

/// `operator[]` and `at` of a map, after which the key is there.
fn mapped_value(cx: &mut Context, member: &MemberCall) {
    let (program, position) = (cx.program(), key(cx, member));
    let mut element = lend(cx, member, position);
    let mut presence = is_present(cx, member, element);
    let others =
        if let Position::Key(key) = position { aliases(cx, member, key) } else { Vec::new() };
    let is_missing = |cx: &mut Context, element| {
        let presence = is_present(cx, member, element);
        cx.is_null(presence)
    };
    // A key that was missing may be there now.
    let may_add = member.name == "operator[]" && cx.truth(presence) != Some(true);
    let is_stale =
        position == Position::Anywhere || others.into_iter().any(|it| is_missing(cx, it));
    if cx.is_null(presence) || may_add && is_stale {
        forget_table(cx, member);
        element = lend(cx, member, position);
        presence = is_present(cx, member, element);
    }
    cx.assume(presence, true);
    if may_add {
        absorb(cx, member.arguments, member.parameters);
        let grown = objects::size_from(cx, 1);
        set_size(cx, member.this, grown);
    }
    let value = objects::at_offset(cx, element, mapped_offset(program, member).unwrap_or(0));
    return_pointer(cx, member.call, value);
}

pub(super) fn member(cx: &mut Context, member: &MemberCall, kind: NodeKind) -> bool {
    let this = member.this;
    if !is_keyed(member) {
        bounds::check(cx, member);
    }
    let is_single = !is_keyed(member) && size(cx, this) == Value::ONE;
    match member.name {
        _ if member.is_constructor() => {
            let is_empty = member.arguments.is_empty();
            if !is_empty {
                return false;
            }
            objects::forget(cx, this, member.ty);
            bounds::state_size(cx, this, Value::ZERO);
        }
        "operator=" | "assign" => {
            destroy_where(cx, member, |_| true);
            return false;
        }
        name if name == "clear" || member.kind == FunctionKind::Destructor => {
            destroy_where(cx, member, |_| true);
            forget_table(cx, member);
            objects::forget(cx, this, member.ty);
            bounds::state_size(cx, this, Value::ZERO);
        }
        "end" | "cend" => {
            let end = pointer_in(cx, this);
            return_pointer(cx, member.call, end);
        }
        "begin" | "cbegin" => begin(cx, member),
        "front" => return_element(cx, member, Position::Front),
        "back" | "top" if is_single => return_element(cx, member, Position::Front),
        "back" | "top" => return_element(cx, member, Position::Back),
        "lower_bound" | "upper_bound" => bound(cx, member),
        "find" | "count" | "contains" if size(cx, this) == Value::ZERO => {
            let result = if member.name == "find" { pointer_in(cx, this) } else { Value::ZERO };
            return_pointer(cx, member.call, result);
        }
        "at" | "operator[]" if is_keyed(member) => mapped_value(cx, member),
        "find" | "at" | "operator[]" => {
            let position = key(cx, member);
            return_element(cx, member, position);
        }
        "contains" | "count" if let position @ Position::Key(_) = key(cx, member) => {
            let element = lend(cx, member, position);
            let presence = is_present(cx, member, element);
            let is_multiple = cx.program().types[member.ty].qualified_name.contains("multi");
            let result = if is_multiple && member.name == "count" {
                count(cx, element, presence)
            } else {
                presence
            };
            cx.set_result(result);
        }
        "rehash" | "reserve" if kind == NodeKind::Hashed => reposition(cx, member, |it| it, true),
        "pop_front" | "pop_back" | "pop" => {
            let is_front = member.name == "pop_front" || kind == NodeKind::Queue;
            let removed = if is_front { Position::Front } else { Position::Back };
            destroy_where(cx, member, |position| position == removed || is_single);
            forget_table(cx, member);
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
fn bound(cx: &mut Context, member: &MemberCall) {
    let Position::Key(key) = key(cx, member) else {
        return return_element(cx, member, Position::Anywhere);
    };
    if !member.is_const() {
        forget_elements(cx, member);
    }
    let (container, pointer) = (pointer_in(cx, member.this), cx.program().pointer_type());
    let table = objects::pointer_in(cx, container);
    let size = size(cx, member.this);
    let contents = cx.combine("table", [table, size], pointer);
    let element = cx.combine(member.name, [contents, key], pointer);
    cx.set(element, Node { container, position: Position::Anywhere, is_unlinked: false });
    cx.note_source(element, wording(cx.program(), member.ty).obtained);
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
            if let erased @ Position::Key(key) = key(cx, member) {
                for (element, node) in nodes_of(cx, member) {
                    let presence = is_present(cx, member, element);
                    let is_it = node.position == erased || key_at(cx, member, element) == Some(key);
                    if is_it && !cx.is_null(presence) {
                        destroy(cx, member, element);
                    }
                }
            }
        }
    }
    forget_table(cx, member);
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
    let is_first = !is_keyed(member) && size(cx, member.this) == Value::ZERO;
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
        || is_keyed(member) && member.arguments.len() == 1;
    let first_value =
        usize::from(!member.arguments.is_empty() && is_iterator(0) && end == Position::Anywhere);
    if let Some(ty) = member.element(program).filter(|_| is_first && end != Position::Anywhere) {
        let element = lend(cx, member, Position::Front);
        set_size(cx, member.this, Value::ONE);
        elements::construct(cx, member.call, element, ty);
        return cx.set_result(element);
    }
    absorb(cx, &member.arguments[first_value..], &member.parameters[first_value..]);
    if end != Position::Back || &*program.types[member.ty].qualified_name == "std::priority_queue" {
        forget_table(cx, member);
    }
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
        "operator*" | "operator->" => {
            if let Some(node) = node {
                check_found(cx, element, node);
            }
            // The nodes of a hash table stay where they are, so only their order is lost.
            if &*cx.program().types[member.ty].qualified_name == "std::_Deque_iterator" {
                check_linked(cx, element, node);
            }
            cx.set_result(element);
        }
        "operator++" | "operator--" => {
            check_linked(cx, element, node);
            if member.name == "operator--" {
                cx.invalidate_deeply(node.map_or(element, |node| node.container), None);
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

fn check_linked(cx: &mut Context, element: Value, node: Option<Node>) {
    if node.is_some_and(|node| node.is_unlinked) {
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
