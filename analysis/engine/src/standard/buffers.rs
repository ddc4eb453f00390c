//! The contiguous storage of strings and vectors, and the death of pointers into it.

use cvet_ir::{BinaryOperator, FunctionKind, LocalKind, Scalar, TypeId};

use super::classes::wording;
use super::elements::{self, Cause};
use super::objects::{self, MemberCall, advance, bounded_size, fresh_pointer, return_pointer};
use super::{Class, class_of, loans};
use crate::execution::{Context, Fact, Region, Status};
use crate::models::Family;
use crate::solver::{Origin, Term, Value};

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

    /// Whether nothing but iterators in variables points into the buffer.
    pub fn lends_only_iterators(self, cx: &mut Context) -> bool {
        let buffer = self.buffer(cx);
        let is_iterator = |region| matches!(cx.region(region), Region::Stack { local, .. } if class_of(cx.program(), local.ty).is_some_and(Class::is_iterator));
        let iterators =
            cx.bindings().filter(|it| cx.base(it.2) == buffer && is_iterator(it.0)).count();
        iterators > 0 && iterators == self.borrowers(cx, buffer).len()
    }

    pub fn destroy(self, cx: &mut Context, cause: Cause) {
        if super::sharing::may_be_shared(cx, self.object, self.ty) {
            return cx.invalidate_deeply(self.object, cx.program().types[self.ty].size);
        }
        self.destroy_elements(cx, cause);
        self.end_pointers(cx, "deallocated", cause.action);
        objects::forget(cx, self.object, self.ty);
    }

    fn end_pointers(
        self,
        cx: &mut Context,
        outcome: &str,
        action: impl FnOnce() -> String,
    ) -> bool {
        let buffer = self.buffer(cx);
        let is_borrowed = loans::is_lent(cx, buffer) || !self.borrowers(cx, buffer).is_empty();
        if is_borrowed {
            let name = wording(cx.program(), self.ty).name;
            let note = format!("Inner buffer of '{name}' {outcome} by {}", action());
            kill(cx, buffer, note);
        }
        is_borrowed
    }

    /// Destroys the elements that this path has written, or has read a pointer from.
    pub fn destroy_elements(self, cx: &mut Context, cause: Cause) {
        let (program, buffer) = (cx.program(), self.buffer(cx));
        let element = program.types[self.ty].arguments.first().copied();
        if let Some(element) = element.filter(|&it| !program.types[it].is_trivially_copyable) {
            for address in self.elements_in_use(cx, objects::stride_of(program, Some(element))) {
                elements::destroy(cx, address, element, cause);
            }
        }
        let end = cx.bindings().filter(|binding| binding.0 == buffer).map(|it| it.1).max();
        if let Some(end) = end.filter(|_| class_of(program, self.ty) == Some(Class::Vector)) {
            elements::discard(cx, buffer, end.max(0) as u64 + program.pointer_type().size());
        }
        cx.invalidate(buffer, None);
    }

    fn elements_in_use(self, cx: &mut Context, stride: i128) -> Vec<Value> {
        let (buffer, terms) = (self.buffer(cx), cx.terms());
        let written =
            cx.bindings().filter(|it| it.0 == buffer).map(|it| (Value::ZERO, it.1.into()));
        let held = cx.bindings().map(|binding| binding.2).chain(cx.slot_values());
        let read = held.filter_map(|value| match terms[terms.base(value)] {
            Term::Symbol { origin: Origin::Memory { offset, .. }, ty }
                if ty.is_pointer() && terms.source_region(terms.base(value)) == Some(buffer) =>
            {
                Some(match terms.as_integer(offset) {
                    Some(bytes) => (Value::ZERO, bytes),
                    None => terms.split_constant(offset, Scalar::OFFSET),
                })
            }
            _ => None,
        });
        let mut offsets: Vec<(Value, i128)> = (written.chain(read))
            .map(|(variable, bytes)| (variable, bytes - bytes.rem_euclid(stride.max(1))))
            .collect();
        offsets.sort_unstable();
        offsets.dedup();
        let address = |(variable, bytes)| {
            let (start, bytes) = (cx.offset_by(buffer, variable), cx.integer(bytes));
            cx.offset_by(start, bytes)
        };
        offsets.into_iter().map(address).collect()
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
    loans::end(cx, storage, || note.clone());
    cx.note(storage, note);
}

/// The members that strings and vectors share, and that invalidate nothing.
pub(super) fn access(cx: &mut Context, member: &MemberCall) -> bool {
    let owner = Owner::of(member);
    if member.kind == FunctionKind::Destructor {
        owner.destroy(cx, Cause::new(&|| member.action()));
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
    if !member.gives_position(cx.program()) {
        cx.apply_model(member.call);
        return true;
    }
    let pointer = owner.lend(cx, index);
    return_pointer(cx, member.call, pointer);
    true
}

pub(super) fn size_query(cx: &mut Context, member: &MemberCall) -> bool {
    if !matches!(member.name, "size" | "length" | "empty") {
        return false;
    }
    let size = member.size(cx);
    match member.name {
        "empty" => objects::return_comparison(cx, BinaryOperator::Equal, size, Value::ZERO),
        _ => cx.set_result(size),
    }
    true
}
