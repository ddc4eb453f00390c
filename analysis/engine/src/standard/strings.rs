//! `std::basic_string`. Every non-const member but the accessors may reallocate.

use cvet_ir::{FunctionKind, Parameter, Passing, TypeId};

use super::buffers::{self, Owner};
use super::objects::{self, MemberCall};
use super::texts::{self, Text, constant_length};
use super::{Class, bounds, class_of};
use crate::execution::{CallEvent, Context};
use crate::solver::Value;

/// These take a forwarding reference, and copy or wrap what they are given.
const FORWARDING_FUNCTIONS: &[&str] = &[
    "apply",
    "async",
    "begin",
    "bind",
    "data",
    "end",
    "format",
    "forward_as_tuple",
    "get",
    "invoke",
    "print",
    "println",
    "rbegin",
    "ref",
    "rend",
    "tie",
    "visit",
];

/// The word that has the identity of the text, which copies share.
const TEXT: u64 = 2;

pub(super) fn text_of(cx: &mut Context, object: Value, ty: TypeId) -> Option<Value> {
    let program = cx.program();
    let has_room = program.types[ty].size? > TEXT * program.pointer_type().size();
    has_room.then(|| objects::count_at(cx, object, TEXT))
}

fn forget_text(cx: &mut Context, member: &MemberCall) {
    if text_of(cx, member.this, member.ty).is_some() {
        let size = cx.program().pointer_type().size();
        let word = objects::at_offset(cx, member.this, TEXT * size);
        cx.invalidate(word, Some(size));
    }
}

/// The text with which a member replaces the string's own.
fn new_text(cx: &mut Context, member: &MemberCall) -> Option<Text> {
    text_of(cx, member.this, member.ty)?;
    match given(cx, member) {
        0 if replaces(member) || member.name == "clear" => Some(Text::empty(cx)),
        1 if replaces(member) => Text::of_argument(cx, member.arguments[0], &member.parameters[0]),
        _ => None,
    }
}

fn replaces(member: &MemberCall) -> bool {
    member.is_constructor() || matches!(member.name, "operator=" | "assign")
}

/// How many arguments there are, but for an allocator.
fn given(cx: &Context, member: &MemberCall) -> usize {
    let types = &cx.program().types;
    member
        .parameters
        .iter()
        .filter(|it| !types[it.ty].qualified_name.ends_with("allocator"))
        .count()
}

pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    if Owner::of(member).has_words(cx) {
        bounds::check(cx, member);
    }
    if buffers::access(cx, member) {
        // The program may now change the characters.
        if !member.is_const() && member.kind != FunctionKind::Destructor {
            forget_text(cx, member);
        }
        return true;
    }
    let (program, owner) = (cx.program(), Owner::of(member));
    let source =
        member.object_argument(program, 0).filter(|it| it.1 == Class::String).map(|it| it.0);
    let has_words = owner.has_words(cx);
    let is_move = member.kind.is_move();
    if member.is_const() {
        return member.kind == FunctionKind::Conversion && has_words && make_view(cx, member)
            || texts::operator(cx, member.call);
    }
    let text = if has_words { new_text(cx, member) } else { None };
    let size = match text {
        Some(text) => text.length,
        None if has_words => size_after(cx, member, source),
        None => None,
    };
    if !member.is_constructor() {
        owner.reallocate(cx, || member.action());
    }
    if let Some(object) = source.filter(|_| is_move || member.name == "swap") {
        let other = Owner { object, ..owner };
        other.reallocate(cx, || member.action());
        objects::forget(cx, object, member.ty);
    }
    if size.is_none() && text.is_none() {
        return false;
    }
    objects::forget(cx, member.this, member.ty);
    // Most strings are made from a literal and never indexed, so only an empty one gets a note.
    match size {
        Some(Value::ZERO) => bounds::state_size(cx, member, Value::ZERO),
        Some(size) => objects::set_size(cx, member.this, size),
        None => {}
    }
    if let Some(text) = text {
        objects::set_count_at(cx, member.this, TEXT, text.identity);
    }
    cx.set_result(member.this);
    true
}

/// The size that a member leaves, where it is simple to say.
fn size_after(cx: &mut Context, member: &MemberCall, source: Option<Value>) -> Option<Value> {
    let program = cx.program();
    let (count, is_replaced) = (given(cx, member), replaces(member));
    match (member.name, count) {
        (_, 0) if is_replaced => Some(Value::ZERO),
        (_, 1) if is_replaced => match source {
            Some(source) => Some(objects::size(cx, source)),
            None => constant_length(
                cx,
                member.arguments[0],
                objects::stride_of(program, member.element(program)),
            ),
        },
        (_, 2) if is_replaced => member.count_argument(),
        ("clear", _) => Some(Value::ZERO),
        ("resize", _) => member.count_argument(),
        ("reserve" | "shrink_to_fit", _) => Some(objects::size(cx, member.this)),
        ("push_back", 1) if member.parameters[0].passing == Passing::Value => {
            Some(objects::size_from(cx, 1))
        }
        ("operator+=" | "append", 1) => {
            let least = least_length(cx, member.arguments[0], &member.parameters[0]);
            (least > 0).then(|| objects::size_from(cx, least))
        }
        _ => None,
    }
}

/// How long an operand of a concatenation is for certain.
fn least_length(cx: &mut Context, operand: Value, parameter: &Parameter) -> i128 {
    match parameter.passing {
        Passing::Value => i128::from(parameter.scalar.is_integer()),
        Passing::ConstPointer => {
            let width = objects::stride_of(cx.program(), Some(parameter.ty));
            constant_length(cx, operand, width).and_then(|it| cx.constant(it)).unwrap_or(0)
        }
        _ => 0,
    }
}

/// The sum of a string and a literal is not empty.
pub(super) fn note_concatenation(cx: &mut Context, call: &CallEvent) {
    let function = call.function;
    let Some((result, object)) = function.result.as_ref().zip(call.result_address) else { return };
    if &*function.name != "operator+"
        || class_of(cx.program(), result.ty) != Some(Class::String)
        || !(Owner { object, ty: result.ty }).has_words(cx)
    {
        return;
    }
    let operands = call.arguments.iter().zip(&function.parameters);
    let least = operands.map(|(&operand, parameter)| least_length(cx, operand, parameter)).sum();
    if least > 0 {
        let size = objects::size_from(cx, least);
        objects::set_size(cx, object, size);
    }
}

fn make_view(cx: &mut Context, member: &MemberCall) -> bool {
    let result = member.call.function.result.as_ref();
    let is_view = result.is_some_and(|it| class_of(cx.program(), it.ty) == Some(Class::StringView));
    let Some(view) = member.call.result_address.filter(|_| is_view) else { return false };
    let (start, size) = (Owner::of(member).lend(cx, Value::ZERO), objects::size(cx, member.this));
    objects::set_pointer(cx, view, start);
    objects::set_size(cx, view, size);
    true
}

/// A library function may reallocate a string that it takes by non-const reference.
pub(super) fn reallocate_arguments(cx: &mut Context, call: &CallEvent) {
    let name = &*call.function.name;
    for (&object, parameter) in call.arguments.iter().zip(&call.function.parameters) {
        if matches!(parameter.passing, Passing::Reference | Passing::RvalueReference)
            && class_of(cx.program(), parameter.ty) == Some(Class::String)
            && !name.starts_with("make_")
            && !FORWARDING_FUNCTIONS.contains(&name)
        {
            Owner { object, ty: parameter.ty }.reallocate(cx, || format!("call to '{name}'"));
        }
    }
}
