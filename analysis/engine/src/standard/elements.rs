//! Builds and destroys the objects that containers and smart pointers hold.

use cvet_ir::{FunctionFlags, TypeId};

use super::buffers::Owner;
use super::objects::{self, absorb, at_offset};
use super::{Class, any, class_of, optional, owners, variant};
use crate::execution::{CallEvent, Context};
use crate::solver::Value;

/// How many owners deep a destruction is followed.
const MAX_DEPTH: u8 = 8;

/// Why objects are being destroyed.
#[derive(Clone, Copy)]
pub(super) struct Cause<'a> {
    /// What a note calls the operation.
    pub action: &'a dyn Fn() -> String,
    depth: u8,
}

impl<'a> Cause<'a> {
    pub fn new(action: &'a dyn Fn() -> String) -> Self {
        Cause { action, depth: 0 }
    }

    /// Whether the call itself destroys the object, so that nothing else is left to do after it.
    pub fn is_outermost(self) -> bool {
        self.depth == 0
    }
}

/// Builds an object from the arguments of the call. Where that cannot be followed, the object is
/// unknown and the answer is false.
pub(super) fn construct(cx: &mut Context, call: &CallEvent, place: Value, ty: TypeId) -> bool {
    let described = &cx.program().types[ty];
    let skipped = usize::from(call.function.flags.contains(FunctionFlags::HAS_THIS));
    let (arguments, parameters) =
        (&call.arguments[skipped..], &call.function.parameters[skipped..]);
    if let ([source], Some(size)) = (parameters, described.size)
        && source.ty == ty
        && objects::is_object(source.passing)
        && described.is_trivially_copyable
    {
        cx.copy_memory(place, arguments[0], size);
        return true;
    }
    let is_built =
        call.function.builder.is_some_and(|it| cx.delegate(it, call.arguments, Some(place)));
    if !is_built {
        absorb(cx, arguments, parameters);
    }
    objects::forget(cx, place, ty);
    is_built
}

/// Does what the destructor would, as far as models can. What else it might reach becomes unknown.
pub(super) fn destroy(cx: &mut Context, object: Value, ty: TypeId, cause: Cause) {
    let program = cx.program();
    let described = &program.types[ty];
    if described.is_trivially_copyable {
        return;
    }
    let cause = Cause { depth: cause.depth + 1, ..cause };
    match (class_of(program, ty), &described.parts) {
        _ if cause.depth > MAX_DEPTH => cx.invalidate_deeply(object, described.size),
        (Some(Class::String | Class::Vector), _) => Owner { object, ty }.destroy(cx, cause),
        (Some(class), _) if class.is_smart_pointer() => {
            owners::destroy(cx, object, ty, class, cause)
        }
        (Some(Class::WeakPointer), _) => owners::wipe(cx, object, Class::WeakPointer),
        (Some(Class::Optional | Class::Expected), _) => optional::destroy(cx, object, ty, cause),
        (Some(Class::Variant), _) => variant::destroy(cx, object, ty, cause),
        (Some(Class::Any), _) => any::destroy(cx, object, cause),
        (None, Some(parts)) => {
            for &(part, offset) in parts.iter().rev() {
                let address = at_offset(cx, object, offset);
                destroy(cx, address, part, cause);
            }
        }
        _ => cx.invalidate_deeply(object, described.size),
    }
}

/// Makes memory unknown without letting what it held escape, so that an owning pointer leaks.
pub(super) fn discard(cx: &mut Context, address: Value, size: u64) {
    cx.set_bytes(address, 0, size);
    cx.invalidate(address, Some(size));
}
