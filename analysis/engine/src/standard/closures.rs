//! `std::function`. Its first word points to a copy of its target.

use cvet_ir::{Function, FunctionKind, Local, Parameter, Passing, TypeId};

use super::objects::{self, MemberCall, absorb, pointer_in, set_pointer};
use super::{Class, DANGLING_CAPTURE, class_of};
use crate::execution::{Context, Defect, Fact, Region};
use crate::solver::Value;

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
        ("operator bool", _) if cx.get::<Target>(copy).is_some() => cx.set_result(Value::ONE),
        (name, [source]) if member.is_constructor() || name == "operator=" => {
            store(cx, member, source);
            cx.set_result(member.this);
        }
        _ => return false,
    }
    true
}

fn store(cx: &mut Context, member: &MemberCall, source: &Parameter) {
    let (program, argument) = (cx.program(), member.arguments[0]);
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
    has_like_result
        && wrapper.parameters.len() == target.parameters.len()
        && wrapper.parameters.iter().zip(&target.parameters).skip(1).all(is_alike)
}

fn call(cx: &mut Context, member: &MemberCall, copy: Value) -> bool {
    let program = cx.program();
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
