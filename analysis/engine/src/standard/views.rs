//! `string_view`, `span` and iterators: pointers into storage that something else owns.

use cvet_ir::{
    BinaryOperator, Function, FunctionFlags, FunctionKind, Parameter, Passing, Program, Scalar,
    TypeId,
};

use super::buffers::{self, Owner};
use super::objects::{
    self, MemberCall, advance, pointer_in, return_pointer, set_pointer, stride_of,
};
use super::{Class, INNER_POINTER, class_of, texts};
use crate::execution::{CallEvent, Context, Defect, Region, Status};
use crate::models::Family;
use crate::solver::Value;

const DEAD_POINTER: &str = "Inner pointer of container used after re/deallocation";

/// The members of a view that never look at what it points to.
const HARMLESS_MEMBERS: &[&str] = &[
    "begin",
    "cbegin",
    "cend",
    "data",
    "empty",
    "end",
    "length",
    "operator=",
    "size",
    "size_bytes",
    "swap",
];

fn is_dead(cx: &Context, pointer: Value) -> bool {
    cx.resource(pointer)
        .is_some_and(|it| it.family == Family::InnerBuffer && it.status == Status::Released)
}

pub(super) fn check_alive(cx: &mut Context, pointer: Value) {
    if is_dead(cx, pointer) {
        cx.report_fatal(Defect::new(INNER_POINTER, DEAD_POINTER).about(pointer).blaming_caller());
    }
}

/// Reports a dangling view or iterator that is given to a function whose code is not followed.
pub(super) fn check_arguments(cx: &mut Context, call: &CallEvent) {
    let (program, function) = (cx.program(), call.function);
    let has_this = function.flags.contains(FunctionFlags::HAS_THIS);
    let is_constructor = function.kind.is_constructor();
    for (index, (&object, parameter)) in call.arguments.iter().zip(&function.parameters).enumerate()
    {
        let is_used = match parameter.passing {
            _ if has_this
                && index == 0
                && class_of(program, parameter.ty) == Some(Class::Borrower) =>
            {
                let looks =
                    parameter.passing == Passing::ConstPointer || super::is_standard(function);
                looks
                    && function.body.is_none()
                    && matches!(function.kind, FunctionKind::Ordinary | FunctionKind::Conversion)
            }
            _ if has_this && index == 0 => {
                !is_constructor
                    && !HARMLESS_MEMBERS.contains(&function.standard_name())
                    && function.kind != FunctionKind::Destructor
            }
            Passing::Object | Passing::ConstReference | Passing::RvalueReference => {
                function.body.is_none() && !is_conversion(program, function)
            }
            _ => false,
        };
        if is_used && class_of(program, parameter.ty).is_some_and(Class::is_view) {
            let pointer = pointer_in(cx, object);
            check_alive(cx, pointer);
            if let Region::Stack { local, is_alive: false, .. } = cx.region(pointer) {
                let name =
                    local.name.as_deref().map_or("a temporary".to_owned(), |it| format!("'{it}'"));
                let message = format!("View of {name} used after it went out of scope");
                cx.report_fatal(
                    Defect::new(INNER_POINTER, message).about(pointer).blaming_caller(),
                );
            }
        }
    }
}

/// Whether it makes one view from another, which only copies the pointer.
fn is_conversion(program: &Program, function: &Function) -> bool {
    let class = function.class.and_then(|class| class_of(program, class));
    class.is_some_and(Class::is_view)
        && function.kind.is_constructor()
        && function.parameters.len() == 2
}

/// Where a view starts, and its size.
pub(super) fn extent(cx: &mut Context, view: Value, stride: i128) -> (Value, Value) {
    let first = pointer_in(cx, view);
    if let Some(original) = cx.terms().source_region(first)
        && let Some(literal) = texts::initial_literal(cx, original)
        && let Some(length) = texts::constant_length(cx, literal, stride)
    {
        return (literal, length);
    }
    // The compiler lays out a constant view as its library does, which may be size first.
    if cx.terms().as_integer(first).is_some()
        && let second = objects::pointer_at(cx, view, 1)
        && let Region::Global(_) = cx.region(second)
    {
        return (second, first);
    }
    (first, objects::size(cx, view))
}

fn has_size(program: &Program, ty: TypeId) -> bool {
    program.types[ty].size.is_some_and(|size| size >= 2 * program.pointer_type().size())
}

pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    let (program, this) = (cx.program(), member.this);
    let stride = stride_of(program, member.element(program));
    if member.is_constructor() {
        return construct(cx, member, stride);
    }
    let is_sized = has_size(program, member.ty);
    if is_sized
        && let (start, size) = extent(cx, this, stride)
        && start != pointer_in(cx, this)
    {
        set_pointer(cx, this, start);
        objects::set_size(cx, this, size);
    }
    let index = match (member.name, member.count_argument()) {
        ("data" | "begin" | "cbegin" | "front", _) | ("first", Some(_)) => Value::ZERO,
        ("operator[]" | "at" | "substr" | "subspan" | "remove_prefix", Some(index)) => index,
        _ if !is_sized => return false,
        ("end" | "cend", _) => objects::bounded_size(cx, this),
        ("back", _) => {
            let size = objects::bounded_size(cx, this);
            objects::add(cx, size, -1)
        }
        ("remove_suffix", Some(_)) => Value::ZERO,
        _ => return buffers::size_query(cx, member) || texts::operator(cx, member.call),
    };
    let gives_view = member
        .call
        .function
        .result
        .as_ref()
        .is_none_or(|it| class_of(program, it.ty).is_some_and(Class::is_view));
    if !gives_view && !member.gives_position(program) {
        return false;
    }
    let start = pointer_in(cx, this);
    let pointer = advance(cx, start, index, stride);
    if member.name.starts_with("remove_") {
        let old = objects::size(cx, this);
        let new =
            cx.binary(BinaryOperator::Subtract, old, member.arguments[0], program.size_type());
        set_pointer(cx, this, pointer);
        objects::set_size(cx, this, new);
    } else {
        return_pointer(cx, member.call, pointer);
    }
    true
}

fn construct(cx: &mut Context, member: &MemberCall, stride: i128) -> bool {
    let program = cx.program();
    let second = member
        .parameters
        .get(1)
        .filter(|it| it.passing == Passing::Value)
        .map(|_| member.arguments[1]);
    let (start, size) = match (member.parameters.first(), member.object_argument(program, 0)) {
        (None, _) => (objects::fresh_pointer(cx), Some(Value::ZERO)),
        (Some(source), Some((object, Class::String | Class::Vector))) => {
            let owner = Owner { object, ty: source.ty };
            (owner.lend(cx, Value::ZERO), owner.has_words(cx).then(|| objects::size(cx, object)))
        }
        (Some(_), Some((object, class))) if class.is_view() => (pointer_in(cx, object), second),
        (Some(source), _) if is_array(program, source) => (member.arguments[0], None),
        (Some(source), _) if !objects::is_object(source.passing) => {
            let text = member.arguments[0];
            let is_text = member.arguments.len() == 1;
            (text, second.or_else(|| texts::constant_length(cx, text, stride).filter(|_| is_text)))
        }
        _ => return false,
    };
    objects::forget(cx, member.this, member.ty);
    set_pointer(cx, member.this, start);
    if let Some(size) = size.filter(|_| has_size(program, member.ty)) {
        objects::set_size(cx, member.this, size);
    }
    true
}

fn is_array(program: &Program, parameter: &Parameter) -> bool {
    let ty = &program.types[parameter.ty];
    objects::is_object(parameter.passing)
        && (&*ty.qualified_name == "std::array"
            || ty.scalar.is_none() && ty.element.is_some() && ty.qualified_name.is_empty())
}

fn iterator_stride(program: &Program, iterator: TypeId) -> i128 {
    stride_of(program, program.types[iterator].element)
}

pub(super) fn iterator_member(cx: &mut Context, member: &MemberCall) -> bool {
    let this = member.this;
    let stride = iterator_stride(cx.program(), member.ty);
    if member.is_constructor() {
        let Some(source) = objects::position_argument(cx, member, 0) else { return false };
        set_pointer(cx, this, source);
        return true;
    }
    let old = pointer_in(cx, this);
    let (distance, stride) = match (member.name, member.count_argument()) {
        ("operator*" | "operator->", _) => (Value::ZERO, stride),
        ("operator++", _) => (Value::ONE, stride),
        ("operator--", _) => (Value::ONE, -stride),
        ("operator[]" | "operator+" | "operator+=", Some(count)) => (count, stride),
        ("operator-" | "operator-=", Some(count)) => (count, -stride),
        _ => return iterator_operator(cx, member.call),
    };
    let new = advance(cx, old, distance, stride);
    if member.is_const() {
        return_pointer(cx, member.call, new);
    } else {
        move_iterator(cx, member, old, new);
    }
    true
}

/// Finishes a prefix, postfix or compound operator.
pub(super) fn move_iterator(cx: &mut Context, member: &MemberCall, old: Value, new: Value) {
    set_pointer(cx, member.this, new);
    return_pointer(
        cx,
        member.call,
        if member.call.result_address.is_some() { old } else { member.this },
    );
}

/// An iterator plus or minus a number, where that is no member.
fn displace(cx: &mut Context, call: &CallEvent) -> bool {
    let stride = iterator_stride(cx.program(), call.function.parameters[0].ty);
    let stride = match &*call.function.name {
        "operator+" => stride,
        "operator-" => -stride,
        _ => return false,
    };
    let old = pointer_in(cx, call.arguments[0]);
    let new = advance(cx, old, call.arguments[1], stride);
    return_pointer(cx, call, new);
    true
}

/// Compares or subtracts two iterators.
pub(super) fn iterator_operator(cx: &mut Context, call: &CallEvent) -> bool {
    let program = cx.program();
    let (&[left, right], [first, second]) = (call.arguments, &call.function.parameters[..]) else {
        return false;
    };
    let class = class_of(program, first.ty);
    if class != class_of(program, second.ty) {
        return class == Some(Class::PointerIterator)
            && second.passing == Passing::Value
            && displace(cx, call);
    }
    let operator = match &*call.function.name {
        "operator==" => BinaryOperator::Equal,
        "operator!=" => BinaryOperator::NotEqual,
        _ if class != Some(Class::PointerIterator) => return false,
        "operator<" => BinaryOperator::Less,
        "operator<=" => BinaryOperator::LessOrEqual,
        "operator>" => BinaryOperator::Greater,
        "operator>=" => BinaryOperator::GreaterOrEqual,
        "operator-" => BinaryOperator::Subtract,
        _ => return false,
    };
    let (left, right) = (pointer_in(cx, left), pointer_in(cx, right));
    let (left, right) = match cx.base(left) == cx.base(right) {
        true => (cx.offset(left), cx.offset(right)),
        // The result is unknown.
        false if operator == BinaryOperator::Subtract => return true,
        false => (left, right),
    };
    if operator == BinaryOperator::Subtract {
        let (bytes, stride) = (
            cx.binary(operator, left, right, Scalar::OFFSET),
            cx.integer(iterator_stride(program, first.ty).max(1)),
        );
        let distance = cx.binary(BinaryOperator::Divide, bytes, stride, Scalar::OFFSET);
        let distance = cx.convert(distance, Scalar::signed(program.pointer_bits));
        cx.set_result(distance);
    } else {
        objects::return_comparison(cx, operator, left, right);
    }
    true
}
