//! The contiguous storage of strings and vectors, and the death of pointers into it.

use super::classes::wording;
use super::objects::{self, MemberCall, advance, bounded_size, fresh_pointer, return_pointer};
use super::{Class, class_of};
use crate::engine::{Context, Fact, Region, Status};
use crate::ir::{BinaryOperator, FunctionKind, LocalKind, TypeId};
use crate::models::Family;
use crate::solver::Value;

/// The buffer of a string that is too small to hold the model's words.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct DetachedBuffer(Value);

impl Fact for DetachedBuffer {
    const DESCRIBES_CONTENTS: bool = true;

    fn values(&self) -> Vec<Value> {
        vec![self.0]
    }

    fn is_hazard(&self) -> bool {
        false
    }
}

/// A string or vector.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub object: Value,
    pub ty: TypeId,
}

impl Owner {
    pub fn of(member: &MemberCall) -> Self {
        Owner { object: member.this, ty: member.ty }
    }

    pub fn has_words(self, cx: &Context) -> bool {
        let program = cx.program();
        program.types[self.ty].size.is_some_and(|size| size >= 2 * program.pointer_type().size())
    }

    pub fn buffer(self, cx: &mut Context) -> Value {
        if self.has_words(cx) {
            return objects::pointer_in(cx, self.object);
        }
        cx.get(self.object).map_or_else(|| self.renew(cx), |DetachedBuffer(buffer)| buffer)
    }

    pub fn renew(self, cx: &mut Context) -> Value {
        let buffer = fresh_pointer(cx);
        if self.has_words(cx) {
            objects::set_pointer(cx, self.object, buffer);
        } else {
            cx.set(self.object, DetachedBuffer(buffer));
        }
        buffer
    }

    /// The pointers into the buffer that the program holds, each with whether only a temporary does.
    fn borrowers(self, cx: &Context, buffer: Value) -> Vec<(Value, bool)> {
        let own = (cx.base(self.object), cx.constant(cx.offset(self.object)));
        let points_inside = |value: Value| cx.base(value) == buffer;
        let in_memory = cx.bindings().filter(|&(region, offset, value)| {
            points_inside(value) && region != buffer && (region, Some(offset.into())) != own
        });
        let is_temporary = |region| matches!(cx.region(region), Region::Stack { local, .. } if local.kind == LocalKind::Temporary);
        let in_slots =
            cx.slot_values().filter(|&value| points_inside(value)).map(|value| (value, false));
        in_memory.map(|(region, _, value)| (value, is_temporary(region))).chain(in_slots).collect()
    }

    pub fn is_borrowed(self, cx: &mut Context) -> bool {
        let buffer = self.buffer(cx);
        !self.borrowers(cx, buffer).is_empty()
    }

    /// Ends every pointer into the buffer. If there was any, gives the new buffer.
    pub fn reallocate(self, cx: &mut Context, action: impl FnOnce() -> String) -> Option<Value> {
        self.end_pointers(cx, "reallocated", action).then(|| self.renew(cx))
    }

    /// Ends the pointers at or after `first`. All share one buffer, so if any other may be
    /// in use, they all stay valid.
    pub fn reallocate_from(
        self,
        cx: &mut Context,
        first: Value,
        action: impl FnOnce() -> String,
    ) -> Option<Value> {
        let buffer = self.buffer(cx);
        let start = cx.offset(first);
        let is_affected =
            |pointer| cx.offset(pointer) == start || cx.margin(cx.offset(pointer), start).0 >= 0;
        let mut lasting = self.borrowers(cx, buffer).into_iter().filter(|it| !it.1).peekable();
        let is_all = cx.base(first) == buffer
            && lasting.peek().is_some()
            && lasting.all(|it| is_affected(it.0));
        if is_all { self.reallocate(cx, action) } else { None }
    }

    pub fn destroy(self, cx: &mut Context, action: impl Fn() -> String) {
        self.destroy_strings_inside(cx, &action);
        let buffer = self.buffer(cx);
        self.end_pointers(cx, "deallocated", action);
        cx.invalidate(buffer, None);
        objects::forget(cx, self.object, self.ty);
    }

    fn end_pointers(
        self,
        cx: &mut Context,
        outcome: &str,
        action: impl FnOnce() -> String,
    ) -> bool {
        let buffer = self.buffer(cx);
        let is_borrowed = !self.borrowers(cx, buffer).is_empty();
        if is_borrowed {
            let name = wording(cx.program(), self.ty).name;
            kill(cx, buffer, format!("Inner buffer of '{name}' {outcome} by {}", action()));
        }
        is_borrowed
    }

    /// The buffers of a vector's strings are the pointers that were read from its own buffer.
    pub fn destroy_strings_inside(self, cx: &mut Context, action: impl Fn() -> String) {
        let program = cx.program();
        let element = program.types[self.ty].arguments.first().copied();
        let Some(element) = element.filter(|&it| class_of(program, it) == Some(Class::String))
        else {
            return;
        };
        let outer = self.buffer(cx);
        let held = cx.bindings().filter(|binding| binding.0 != outer).map(|binding| binding.2);
        let mut inner: Vec<Value> =
            held.chain(cx.slot_values()).map(|value| cx.base(value)).collect();
        let terms = cx.terms();
        inner.retain(|&it| {
            terms.source_region(it) == Some(outer)
                && terms.type_of(it).is_some_and(|ty| ty.is_pointer())
        });
        inner.sort_unstable();
        inner.dedup();
        for buffer in inner {
            let name = wording(program, element).name;
            kill(cx, buffer, format!("Inner buffer of '{name}' deallocated by {}", action()));
        }
    }

    /// Gives the program a pointer to the element at an index.
    pub fn lend(self, cx: &mut Context, index: Value) -> Value {
        let program = cx.program();
        let stride = objects::stride_of(program, program.types[self.ty].arguments.first().copied());
        let buffer = self.buffer(cx);
        let pointer = advance(cx, buffer, index, stride);
        cx.note_source(pointer, wording(program, self.ty).obtained);
        pointer
    }
}

pub(super) fn kill(cx: &mut Context, storage: Value, note: String) {
    cx.set_status(storage, Family::InnerBuffer, Status::Released);
    cx.note(storage, note);
}

/// Ends the pointers into an object that its holder destroys, if it is a string or vector.
pub(super) fn destroy_if_owner(
    cx: &mut Context,
    object: Value,
    ty: TypeId,
    action: impl Fn() -> String,
) {
    if matches!(class_of(cx.program(), ty), Some(Class::String | Class::Vector)) {
        Owner { object, ty }.destroy(cx, action);
    }
}

/// The members that strings and vectors share, and that invalidate nothing.
pub(super) fn access(cx: &mut Context, member: &MemberCall) -> bool {
    let owner = Owner::of(member);
    if member.kind == FunctionKind::Destructor {
        owner.destroy(cx, || member.action());
        return true;
    }
    let index = match (member.name, member.count_argument()) {
        ("c_str" | "data" | "begin" | "cbegin" | "front" | "rend" | "crend", _) => Value::ZERO,
        ("operator[]" | "at", Some(index)) => index,
        _ if !owner.has_words(cx) => return false,
        ("end" | "cend" | "rbegin" | "crbegin", _) => bounded_size(cx, member.this),
        ("back", _) => {
            let size = bounded_size(cx, member.this);
            objects::add(cx, size, -1)
        }
        _ => return size_query(cx, member),
    };
    let pointer = owner.lend(cx, index);
    return_pointer(cx, member.call, pointer);
    true
}

pub(super) fn size_query(cx: &mut Context, member: &MemberCall) -> bool {
    if !matches!(member.name, "size" | "length" | "empty") {
        return false;
    }
    let size = objects::size(cx, member.this);
    match member.name {
        "empty" => objects::return_comparison(cx, BinaryOperator::Equal, size, Value::ZERO),
        _ => cx.set_result(size),
    }
    true
}
