//! Lists, maps, sets, deques and their adaptors, whose elements stay put while others come and go.
//!
//! The first word of a container identifies it, and is also its end iterator. An element is a
//! symbol, which a fact ties to the container.

use cvet_ir::standard::NodeKind;
use cvet_ir::{BinaryOperator, FunctionKind};

use super::buffers::{self, kill};
use super::classes::wording;
use super::elements::{self, Cause};
use super::lookups::{self, forget_elements, forget_table, mapped_offset, presence};
use super::objects::{self, MemberCall, absorb, fresh_pointer, pointer_in, return_pointer};
use super::{Class, bounds, class_of, keys, sharing};
use crate::execution::{Context, Fact};
use crate::solver::{IntegerSet, Value};

/// The word with the number of elements that a hash table takes without a rehash.
const CAPACITY: u64 = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) enum Position {
    Front,
    Back,
    /// Found by this key.
    Key(Value),
    /// Of a forward list.
    BeforeFront,
    After(Value),
    /// At some distance from the front.
    Inside,
    Anywhere,
}

/// What has become of the iterators to an element. References to it are valid in any case.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(super) enum Link {
    Valid,
    /// An insertion may have ended them.
    Lost,
    Rehashed,
}

/// The subject is the address of an element.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct Node {
    pub container: Value,
    pub position: Position,
    pub link: Link,
}

impl Node {
    pub fn new(container: Value, position: Position) -> Self {
        Node { container, position, link: Link::Valid }
    }
}

impl Fact for Node {
    fn values(&self) -> Vec<Value> {
        vec![self.container]
    }

    fn is_hazard(&self) -> bool {
        self.link != Link::Valid
    }
}

pub(super) fn nodes_of(cx: &mut Context, member: &MemberCall) -> Vec<(Value, Node)> {
    let container = pointer_in(cx, member.this);
    let mut nodes = cx.all::<Node>();
    nodes.retain(|(_, node)| node.container == container);
    nodes
}

pub(super) fn is_keyed(member: &MemberCall) -> bool {
    matches!(member.class, Class::Nodes(NodeKind::Ordered | NodeKind::Hashed))
}

pub(super) fn lend(cx: &mut Context, member: &MemberCall, position: Position) -> Value {
    let (container, pointer) = (pointer_in(cx, member.this), cx.program().pointer_type());
    let index = match position {
        Position::Key(key) => Some(key),
        Position::Front if !is_keyed(member) => Some(Value::ZERO),
        _ => None,
    };
    // The program may write to an element of the table under this other name.
    match (position, index) {
        _ if member.is_const() => {}
        (Position::Key(key), _) => {
            lookups::aliases(cx, member, key).into_iter().for_each(|it| cx.invalidate(it, None))
        }
        (Position::BeforeFront, _) | (_, Some(_)) => {}
        _ if is_keyed(member) => forget_elements(cx, member),
        _ => forget_table(cx, member),
    }
    let element = match index {
        Some(index) => {
            let entry = objects::advance(cx, container, index, pointer.size().into());
            pointer_in(cx, entry)
        }
        None => fresh_pointer(cx),
    };
    cx.set(element, Node::new(container, position));
    cx.note_source(element, wording(cx.program(), member.ty).obtained);
    element
}

pub(super) fn return_element(cx: &mut Context, member: &MemberCall, position: Position) {
    let element = lend(cx, member, position);
    return_pointer(cx, member.call, element);
}

fn destroy(cx: &mut Context, member: &MemberCall, element: Value) {
    let (arguments, action) = (&cx.program().types[member.ty].arguments, || member.action());
    let offset = mapped_offset(cx.program(), member);
    if let Some(offset) = offset {
        let value = objects::at_offset(cx, element, offset);
        elements::destroy(cx, value, arguments[1], Cause::new(&action));
    }
    if let Some(&ty) = arguments.first().filter(|_| offset != Some(0)) {
        elements::destroy(cx, element, ty, Cause::new(&action));
    }
    end_pointers(cx, member, element, "deallocated");
}

fn end_pointers(cx: &mut Context, member: &MemberCall, element: Value, outcome: &str) {
    let name = wording(cx.program(), member.ty).name;
    cx.remove::<Node>(element);
    kill(cx, element, format!("Element of '{name}' {outcome} by {}", member.action()));
}

fn destroy_where(cx: &mut Context, member: &MemberCall, is_removed: impl Fn(Position) -> bool) {
    for (element, node) in nodes_of(cx, member) {
        if is_removed(node.position) {
            destroy(cx, member, element);
        }
    }
}

/// Ends the pointers to all elements, which live on elsewhere.
fn move_all(cx: &mut Context, member: &MemberCall) {
    forget_table(cx, member);
    for (element, _) in nodes_of(cx, member) {
        end_pointers(cx, member, element, "moved");
    }
}

pub(super) fn member(cx: &mut Context, member: &MemberCall, kind: NodeKind) -> bool {
    let (program, this) = (cx.program(), member.this);
    if !is_keyed(member) {
        bounds::check(cx, member);
    }
    let is_single = !is_keyed(member) && member.size(cx) == Value::ONE;
    match member.name {
        _ if member.is_constructor() => return construct(cx, member),
        "operator=" | "assign" => {
            destroy_where(cx, member, |_| true);
            return false;
        }
        _ if member.kind == FunctionKind::Destructor
            && sharing::may_be_shared(cx, this, member.ty) =>
        {
            return false;
        }
        name if name == "clear" || member.kind == FunctionKind::Destructor => {
            destroy_where(cx, member, |_| true);
            forget_table(cx, member);
            objects::forget(cx, this, member.ty);
            bounds::state_size(cx, member, Value::ZERO);
        }
        "end" | "cend" if member.gives_position(program) => {
            let end = pointer_in(cx, this);
            return_pointer(cx, member.call, end);
        }
        "begin" | "cbegin" if member.gives_position(program) => begin(cx, member),
        "before_begin" | "cbefore_begin" => return_element(cx, member, Position::BeforeFront),
        "front" => return_element(cx, member, Position::Front),
        "back" | "top" if is_single => return_element(cx, member, Position::Front),
        "back" | "top" => return_element(cx, member, Position::Back),
        "at" | "operator[]" if !is_keyed(member) => return_element(cx, member, Position::Anywhere),
        "at" | "operator[]" | "find" | "count" | "contains" | "lower_bound" | "upper_bound" => {
            return lookups::member(cx, member);
        }
        "rehash" if kind == NodeKind::Hashed => reposition(cx, member, |it| it, Link::Rehashed),
        "reserve" if let Some(count) = member.count_argument() => {
            reposition(cx, member, |it| it, Link::Lost);
            set_capacity(cx, member, count);
        }
        "pop_front" | "pop_back" | "pop" => {
            let is_front = member.name == "pop_front" || kind == NodeKind::Queue;
            let removed = if is_front { Position::Front } else { Position::Back };
            destroy_where(cx, member, |position| position == removed || is_single);
            forget_table(cx, member);
            shrink(cx, member, true);
        }
        "erase" | "erase_after" => erase(cx, member),
        "remove" if !is_keyed(member) => remove(cx, member),
        "resize" if let Some(count) = member.count_argument() => {
            let old = member.size(cx);
            let (is_emptied, loses_last) = (cx.is_null(count), cx.margin(count, old).1 < 0);
            destroy_where(cx, member, |position| {
                is_emptied || loses_last && position == Position::Back
            });
            absorb(cx, &member.arguments[1..], &member.parameters[1..]);
            reposition(
                cx,
                member,
                |it| if it == Position::Back { Position::Anywhere } else { it },
                Link::Valid,
            );
            forget_table(cx, member);
            bounds::state_size(cx, member, count);
        }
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

fn construct(cx: &mut Context, member: &MemberCall) -> bool {
    let program = cx.program();
    let number = member
        .element(program)
        .and_then(|it| program.types[it].scalar)
        .filter(|it| it.is_integer());
    match (member.parameters.first(), number) {
        (None, _) => {
            objects::forget(cx, member.this, member.ty);
            bounds::state_size(cx, member, Value::ZERO);
        }
        (Some(list), Some(number))
            if !is_keyed(member)
                && program.types[list.ty].standard_name() == "std::initializer_list" =>
        {
            let (start, size) =
                (pointer_in(cx, member.arguments[0]), objects::size(cx, member.arguments[0]));
            objects::forget(cx, member.this, member.ty);
            bounds::state_size(cx, member, size);
            if cx.truth(size) == Some(true) {
                let (first, value) = (lend(cx, member, Position::Front), cx.load(start, number));
                cx.store(first, value, number);
            }
        }
        _ => return false,
    }
    true
}

fn begin(cx: &mut Context, member: &MemberCall) {
    let (end, size) = (pointer_in(cx, member.this), member.size(cx));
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

fn shrink(cx: &mut Context, member: &MemberCall, is_by_one: bool) {
    let old = member.size(cx);
    let new = match cx.constant(old) {
        Some(count @ 1..) if is_by_one => cx.integer(count - 1),
        _ => objects::size_from(cx, 0),
    };
    member.set_size(cx, new);
}

/// Whether the position is in a deque and not at an end, so that a change there shifts other elements.
fn is_inside_deque(cx: &mut Context, member: &MemberCall) -> bool {
    let position = objects::position_argument(cx, member, 0);
    let node = position.and_then(|element| cx.get::<Node>(element));
    member.class == Class::Nodes(NodeKind::Deque)
        && node.is_some_and(|it| it.position == Position::Inside)
}

fn erase(cx: &mut Context, member: &MemberCall) {
    let end = pointer_in(cx, member.this);
    let [first, last] = [0, 1].map(|index| objects::position_argument(cx, member, index));
    let place = first.and_then(|element| cx.get::<Node>(element)).map(|node| node.position);
    match (first, last) {
        (Some(before), None) if member.name == "erase_after" => {
            let is_first = place == Some(Position::BeforeFront);
            destroy_where(cx, member, |it| {
                it == Position::After(before) || is_first && it == Position::Front
            });
        }
        _ if member.name == "erase_after" => {}
        (Some(_), Some(last)) if last == end && place == Some(Position::Front) => {
            destroy_where(cx, member, |_| true)
        }
        (Some(first), Some(last)) => {
            let is_empty = cx.compare(BinaryOperator::Equal, first, last);
            if cx.is_null(is_empty) {
                destroy(cx, member, first);
            }
        }
        (Some(element), None) => {
            if is_inside_deque(cx, member) {
                move_all(cx, member);
            } else if cx.base(element) != end {
                destroy(cx, member, element);
            }
        }
        (None, _) => {
            if let Position::Key(key) = lookups::key(cx, member, 0) {
                for (element, node) in nodes_of(cx, member) {
                    let presence = presence(cx, member, element);
                    if lookups::has_key(cx, member, (element, node), key) && !cx.is_null(presence) {
                        destroy(cx, member, element);
                    }
                }
            }
        }
    }
    finish_removal(cx, member);
}

/// A list's `remove`, which is known to erase only the elements that are known to have the value.
fn remove(cx: &mut Context, member: &MemberCall) {
    if let (Some(ty), [given]) = (member.element(cx.program()), member.parameters)
        && let Some(value) = keys::of_argument(cx, member.arguments[0], given, ty)
    {
        for (element, node) in nodes_of(cx, member) {
            if node.position != Position::BeforeFront
                && keys::identity(cx, element, ty) == Some(value)
            {
                destroy(cx, member, element);
            }
        }
    }
    finish_removal(cx, member);
}

fn finish_removal(cx: &mut Context, member: &MemberCall) {
    forget_table(cx, member);
    reposition(cx, member, |_| Position::Anywhere, Link::Valid);
    shrink(cx, member, false);
    if member.call.result_address.is_some() {
        return_element(cx, member, Position::Anywhere);
    }
}

/// Updates which elements are known to be at the ends, and perhaps ends all iterators.
fn reposition(
    cx: &mut Context,
    member: &MemberCall,
    moved: impl Fn(Position) -> Position,
    link: Link,
) {
    for (element, node) in nodes_of(cx, member) {
        let position = match node.position {
            Position::Key(_) | Position::BeforeFront => node.position,
            Position::After(_) | Position::Inside => Position::Anywhere,
            position => moved(position),
        };
        cx.set(element, Node { position, link: node.link.max(link), ..node });
        if link > node.link {
            let name = wording(cx.program(), member.ty).name;
            cx.note(element, format!("Iterators of '{name}' invalidated by {}", member.action()));
        }
    }
}

fn has_capacity(cx: &Context, member: &MemberCall) -> bool {
    let program = cx.program();
    program.types[member.ty].size > Some(CAPACITY * program.pointer_type().size())
}

fn set_capacity(cx: &mut Context, member: &MemberCall, count: Value) {
    if has_capacity(cx, member) {
        objects::set_count_at(cx, member.this, CAPACITY, count);
    }
}

/// Accounts for keys that a map or set may not have had.
pub(super) fn grow_table(cx: &mut Context, member: &MemberCall, is_single: bool) {
    let (old, new) = (member.size(cx), objects::size_from(cx, is_single.into()));
    if let (true, (_, most @ ..0x1000_0000)) = (is_single, cx.bounds(old)) {
        cx.restrict(new, &IntegerSet::at_most(most + 1));
    }
    if member.class == Class::Nodes(NodeKind::Hashed) && !nodes_of(cx, member).is_empty() {
        let capacity =
            has_capacity(cx, member).then(|| objects::count_at(cx, member.this, CAPACITY));
        let is_known = capacity.is_some_and(|it| cx.constant(it).is_some());
        let fits = capacity.is_some_and(|it| cx.margin(new, it).1 <= 0);
        let is_exceeded = is_known && cx.constant(old).is_some();
        if !fits && (is_exceeded || !member.may_be_reserved(cx.program())) {
            reposition(cx, member, |it| it, Link::Lost);
        }
    }
    member.set_size(cx, new);
}

fn insert_key(cx: &mut Context, member: &MemberCall, first_value: usize) {
    let is_single = member.name != "insert" || member.arguments.len() == first_value + 1;
    let is_list = member
        .parameters
        .iter()
        .any(|it| cx.program().types[it.ty].standard_name() == "std::initializer_list");
    let is_known = lookups::has_already(cx, member, first_value);
    absorb(cx, &member.arguments[first_value..], &member.parameters[first_value..]);
    if is_known {
        return forget_elements(cx, member);
    }
    forget_table(cx, member);
    reposition(cx, member, |_| Position::Anywhere, Link::Valid);
    let is_range = objects::position_argument(cx, member, 1).is_some();
    grow_table(cx, member, is_single && !is_list && !is_range);
}

fn insert(cx: &mut Context, member: &MemberCall, kind: NodeKind) {
    let program = cx.program();
    let end = match member.name {
        "push_front" | "emplace_front" => Position::Front,
        "push_back" | "emplace_back" => Position::Back,
        _ if matches!(kind, NodeKind::Queue | NodeKind::Stack) => Position::Back,
        _ => Position::Anywhere,
    };
    let is_at_end = end != Position::Anywhere && !member.name.ends_with("_range");
    let first_value = usize::from(
        end == Position::Anywhere && objects::position_argument(cx, member, 0).is_some(),
    );
    let old = member.size(cx);
    if let Some(ty) = member.element(program).filter(|_| is_at_end && old == Value::ZERO) {
        let element = lend(cx, member, Position::Front);
        member.set_size(cx, Value::ONE);
        elements::construct(cx, member.call, element, ty);
        return cx.set_result(element);
    }
    if is_keyed(member) {
        insert_key(cx, member, first_value);
    } else {
        absorb(cx, &member.arguments[first_value..], &member.parameters[first_value..]);
        let underlying =
            program.types[member.ty].arguments.get(1).and_then(|&it| class_of(program, it));
        if underlying == Some(Class::Vector) || is_inside_deque(cx, member) {
            move_all(cx, member);
        } else if end != Position::Back
            || program.types[member.ty].standard_name() == "std::priority_queue"
        {
            forget_table(cx, member);
        }
        let moved = |position| {
            if position == end || end == Position::Anywhere { Position::Anywhere } else { position }
        };
        reposition(
            cx,
            member,
            moved,
            if kind == NodeKind::Deque { Link::Lost } else { Link::Valid },
        );
        let new = match cx.constant(old) {
            Some(count) if is_at_end => cx.integer(count + 1),
            _ => objects::size_from(cx, (is_at_end || member.name.contains("emplace")).into()),
        };
        member.set_size(cx, new);
    }
    if member.call.call.dest.is_some() || member.call.result_address.is_some() {
        return_element(cx, member, end);
    }
}
