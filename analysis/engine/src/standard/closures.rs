//! `std::function`. Its first word points to its target or to a copy of it, and is null if it is empty.

use cvet_ir::{
    BinaryOperator, Function, FunctionFlags, FunctionKind, Local, Parameter, Passing, TypeId,
};

use super::objects::{self, MemberCall, absorb, pointer_in, set_pointer};
use super::{Class, DANGLING_CAPTURE, EMPTY_FUNCTION, class_of};
use crate::execution::{CallEvent, Context, Defect, Fact, Region};
use crate::solver::{Term, Value};

/// The subject is the copy. Of a target that is not trivially copyable, it holds only the
/// addresses of the variables that were captured by reference.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Target(TypeId);

impl Fact for Target {}

/// The scalars in the target, if this path saw it being stored.
pub(super) fn captures(cx: &mut Context, function: Value) -> Vec<Value> {
    let copy = pointer_in(cx, function);
    let Some(Target(ty)) = cx.get(copy) else { return Vec::new() };
    objects::stored_values(cx, copy, cx.program().types[ty].size)
}

pub(super) fn describe(local: &Local) -> String {
    local.name.as_ref().map_or("a temporary".to_owned(), |name| format!("local variable '{name}'"))
}

pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    let copy = pointer_in(cx, member.this);
    match (member.name, member.parameters) {
        _ if member.kind == FunctionKind::Destructor => objects::forget(cx, member.this, member.ty),
        ("operator()", _) => return call(cx, member, copy),
        ("operator bool", _) => {
            objects::return_comparison(cx, BinaryOperator::NotEqual, copy, Value::ZERO)
        }
        (_, []) if member.is_constructor() => clear(cx, member),
        (name, [source]) if member.is_constructor() || name == "operator=" => {
            store(cx, member, source);
            cx.set_result(member.this);
        }
        _ => return false,
    }
    true
}

fn clear(cx: &mut Context, member: &MemberCall) {
    objects::forget(cx, member.this, member.ty);
    set_pointer(cx, member.this, Value::ZERO);
    cx.note_latest(member.this, "The function is empty here");
}

/// A comparison with `nullptr`.
pub(super) fn compare(cx: &mut Context, call: &CallEvent) -> bool {
    let operator = match &*call.function.name {
        "operator==" => BinaryOperator::Equal,
        "operator!=" => BinaryOperator::NotEqual,
        _ => return false,
    };
    let mut operands = call.arguments.iter().zip(&call.function.parameters);
    let Some((&function, _)) = operands.find(|it| !objects::is_null_type(cx.program(), it.1))
    else {
        return false;
    };
    let target = pointer_in(cx, function);
    objects::return_comparison(cx, operator, target, Value::ZERO);
    true
}

/// The plain function, or null, that an argument gives.
fn function_pointer(cx: &mut Context, argument: Value, source: &Parameter) -> Option<Value> {
    let (program, ty) = (cx.program(), &cx.program().types[source.ty]);
    let value = match ty.scalar {
        _ if objects::is_null_type(program, source) => Value::ZERO,
        _ if ty.class == Some(Class::Function) => pointer_in(cx, argument),
        Some(scalar) if scalar.is_pointer() && objects::is_object(source.passing) => {
            cx.load(argument, scalar)
        }
        _ => argument,
    };
    (value == Value::ZERO || matches!(cx.terms()[value], Term::Function(_))).then_some(value)
}

fn store(cx: &mut Context, member: &MemberCall, source: &Parameter) {
    let (program, argument) = (cx.program(), member.arguments[0]);
    match function_pointer(cx, argument, source) {
        Some(Value::ZERO) => return clear(cx, member),
        Some(function) => {
            objects::forget(cx, member.this, member.ty);
            return set_pointer(cx, member.this, function);
        }
        None => {}
    }
    let target = match class_of(program, source.ty) {
        Some(Class::Function) => {
            let copy = pointer_in(cx, argument);
            cx.get(copy).map(|Target(ty)| (copy, ty))
        }
        _ => (objects::is_object(source.passing) && program.types[source.ty].is_callable)
            .then_some((argument, source.ty)),
    };
    let Some((original, ty)) = target else {
        absorb(cx, member.arguments, member.parameters);
        return objects::forget(cx, member.this, member.ty);
    };
    let (copy, size) = (cx.allocate(None), program.types[ty].size.unwrap_or(0));
    cx.assume(copy, true);
    if program.types[ty].is_trivially_copyable {
        cx.copy_memory(copy, original, size);
    } else {
        let is_variable = |value| {
            matches!(cx.region(value), Region::Stack { .. })
                || super::parameter_object(cx, cx.base(value)).is_some()
        };
        let mut references = objects::stored_values(cx, original, Some(size));
        references.retain(|&value| is_variable(value));
        absorb(cx, member.arguments, member.parameters);
        for (index, address) in (0..).zip(references) {
            objects::set_pointer_at(cx, copy, index, address);
        }
    }
    objects::forget(cx, member.this, member.ty);
    set_pointer(cx, member.this, copy);
    cx.set(copy, Target(ty));
    cx.note(copy, "The lambda is stored here");
}

/// Whether the arguments and the result pass between the two functions without a conversion.
fn fits(wrapper: &Function, target: &Function) -> bool {
    let is_alike = |(outer, inner): (&Parameter, &Parameter)| {
        outer.ty == inner.ty
            && (outer.passing == inner.passing
                || objects::is_object(outer.passing) && inner.passing == Passing::ConstReference)
    };
    let has_like_result = match (&wrapper.result, &target.result) {
        (Some(outer), Some(inner)) => (outer.ty, outer.passing) == (inner.ty, inner.passing),
        (None, _) => true,
        (Some(_), None) => false,
    };
    let given = &target.parameters[usize::from(target.flags.contains(FunctionFlags::HAS_THIS))..];
    has_like_result
        && wrapper.parameters.len() == given.len() + 1
        && wrapper.parameters[1..].iter().zip(given).all(is_alike)
}

fn call(cx: &mut Context, member: &MemberCall, copy: Value) -> bool {
    let program = cx.program();
    if cx.is_null(copy) && !cx.may_catch(member.call.call) {
        let name = objects::written_name(cx, member.call.call.arguments[0].value)
            .map(|it| format!(" '{it}'"));
        let message =
            format!("Call of an empty 'std::function'{}, which is null", name.unwrap_or_default());
        cx.report_fatal(Defect::new(EMPTY_FUNCTION, message).about(member.this).because_null(copy));
    }
    if let Term::Function(id) = cx.terms()[copy] {
        return fits(member.call.function, &program.functions[id])
            && cx.delegate(id, member.arguments, member.call.result_address);
    }
    let Some(Target(ty)) = cx.get(copy) else { return false };
    let operator = program.types[ty].call_operator.filter(|&operator| {
        program.types[ty].is_trivially_copyable
            && fits(member.call.function, &program.functions[operator])
    });
    let arguments = [&[copy], member.arguments].concat();
    if operator.is_some_and(|it| cx.delegate(it, &arguments, member.call.result_address)) {
        return true;
    }
    for address in captures(cx, member.this) {
        if let Region::Stack { local, is_alive: false, .. } = cx.region(address) {
            let message =
                format!("Called lambda holds a dangling reference to {}", describe(local));
            cx.report_fatal(Defect::new(DANGLING_CAPTURE, message).about(copy).about(address));
        }
    }
    false
}
