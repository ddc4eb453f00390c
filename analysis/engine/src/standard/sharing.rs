//! Containers whose copies share their storage until one of them is changed, as Qt's do.
//!
//! A pointer into such a container survives it if a copy lives on, which is the rule for what a
//! getter returns. So destruction counts only for an object that is known to be alone.

use cvet_ir::{FunctionFlags, FunctionKind, Passing, TypeId};

use super::{Class, class_of};
use crate::execution::{CallEvent, Context, Fact};
use crate::solver::Value;

/// The subject is the address of the object.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Unshared;

impl Fact for Unshared {
    const DESCRIBES_CONTENTS: bool = true;

    fn is_hazard(&self) -> bool {
        false
    }
}

pub(super) fn may_be_shared(cx: &Context, object: Value, ty: TypeId) -> bool {
    cx.program().types[ty].is_copy_on_write && cx.get::<Unshared>(object).is_none()
}

/// Whoever is given the object may copy it, and so may a member that returns one of its class.
pub(super) fn before_call(cx: &mut Context, call: &CallEvent) {
    let function = call.function;
    let returns_its_class = function
        .result
        .as_ref()
        .is_some_and(|it| Some(it.ty) == function.class && it.passing == Passing::Object);
    let skipped =
        usize::from(function.flags.contains(FunctionFlags::HAS_THIS) && !returns_its_class);
    for (&object, parameter) in call.arguments.iter().zip(&function.parameters).skip(skipped) {
        if cx.program().types[parameter.ty].is_copy_on_write {
            cx.remove::<Unshared>(object);
        }
    }
}

pub(super) fn after_call(cx: &mut Context, call: &CallEvent) {
    let (program, function) = (cx.program(), call.function);
    let Some((class, (this, given))) = function.class.zip(function.parameters.split_first()) else {
        return;
    };
    if !program.types[class].is_copy_on_write || !function.flags.contains(FunctionFlags::HAS_THIS) {
        return;
    }
    let takes_its_class = given.iter().any(|it| it.ty == class);
    if this.passing == Passing::Pointer
        && function.kind != FunctionKind::Destructor
        && !takes_its_class
    {
        cx.set(call.arguments[0], Unshared);
    }
    // A text in another encoding is a new one.
    if let Some((result, object)) = function.result.as_ref().zip(call.result_address)
        && result.ty != class
        && [class, result.ty].iter().all(|&it| class_of(program, it) == Some(Class::String))
    {
        cx.set(object, Unshared);
    }
}
