//! `unique_ptr` and `shared_ptr`.
//!
//! The first word is the pointer. A `shared_ptr`'s second word identifies the group of owners,
//! which is counted for as long as this path can see all of them.

use super::objects::{
    self, MemberCall, absorb, pointer_at, pointer_in, set_pointer, set_pointer_at, written_name,
};
use super::{Class, SMART_POINTER, class_of};
use crate::engine::{CallEvent, Context, Defect, Fact, Region, Release, Status};
use crate::ir::{BinaryOperator, FunctionKind, Parameter, Passing, Program, TypeId};
use crate::models::Family;
use crate::solver::Value;

const GROUP: u64 = 1;
/// A loop that makes more owners than this is not worth counting.
const MAX_COUNTED_OWNERS: u8 = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Group {
    object: Value,
    owners: u8,
}

impl Fact for Group {
    fn values(&self) -> Vec<Value> {
        vec![self.object]
    }

    fn is_hazard(&self) -> bool {
        false
    }
}

/// What a smart pointer holds.
#[derive(Clone, Copy)]
struct Held {
    pointer: Value,
    group: Value,
}

const NOTHING: Held = Held { pointer: Value::ZERO, group: Value::ZERO };

fn read(cx: &mut Context, object: Value, class: Class) -> Held {
    let group =
        if class == Class::SharedPointer { pointer_at(cx, object, GROUP) } else { Value::ZERO };
    Held { pointer: pointer_in(cx, object), group }
}

fn write(cx: &mut Context, object: Value, class: Class, held: Held) {
    set_pointer(cx, object, held.pointer);
    if class == Class::SharedPointer {
        set_pointer_at(cx, object, GROUP, held.group);
    }
}

fn clear(cx: &mut Context, object: Value, class: Class, note: &'static str) {
    write(cx, object, class, NOTHING);
    cx.note_latest(object, note);
}

pub(super) fn stop_counting(cx: &mut Context, values: &[Value]) {
    values.iter().for_each(|&value| _ = cx.remove::<Group>(value));
}

/// The library moves or copies a smart pointer to where we do not follow it.
pub(super) fn hand_over(cx: &mut Context, object: Value, class: Class, is_moved: bool) {
    let held = read(cx, object, class);
    objects::publish(cx, held.pointer);
    cx.remove::<Group>(held.group);
    if is_moved {
        // A failed insertion may leave it as it was.
        let words = if class == Class::SharedPointer { 2 } else { 1 };
        cx.invalidate(object, Some(words * cx.program().pointer_type().size()));
    }
}

fn is_null_type(program: &Program, parameter: &Parameter) -> bool {
    program.types[parameter.ty].spelling.ends_with("nullptr_t")
}

fn has_default_deleter(program: &Program, unique: TypeId) -> bool {
    let deleter = program.types[unique].arguments.get(1);
    deleter.is_some_and(|&deleter| &*program.types[deleter].qualified_name == "std::default_delete")
}

/// Starts a group of owners, unless the object itself can make more.
fn share(cx: &mut Context, pointer: Value, element: Option<TypeId>) -> Held {
    let program = cx.program();
    let group = objects::fresh_pointer(cx);
    let shares_itself = element.is_none_or(|element| {
        let mut bases = program.types[element].bases.iter();
        bases.any(|base| &*program.types[base.0].qualified_name == "std::enable_shared_from_this")
    });
    cx.escape(pointer);
    if !shares_itself {
        cx.set(group, Group { object: pointer, owners: 1 });
    }
    Held { pointer, group }
}

pub(super) fn make_shared(cx: &mut Context, call: &CallEvent) -> bool {
    let program = cx.program();
    let Some((result, address)) = call.function.result.as_ref().zip(call.result_address) else {
        return false;
    };
    absorb(cx, call.arguments, &call.function.parameters);
    let object = cx.allocate(None);
    cx.assume(object, true);
    cx.note(object, Family::New.acquisition_note());
    let held = share(cx, object, program.types[result.ty].arguments.first().copied());
    write(cx, address, Class::SharedPointer, held);
    true
}

pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    let (this, class) = (member.this, member.class);
    let pointer = pointer_in(cx, this);
    match member.name {
        _ if member.is_constructor() => {
            let new = take(cx, member);
            objects::forget(cx, this, member.ty);
            install(cx, member, new, "Null smart pointer is constructed here");
        }
        _ if member.kind == FunctionKind::Destructor => {
            let old = read(cx, this, class);
            objects::forget(cx, this, member.ty);
            let_go(cx, member, old);
        }
        "operator=" | "reset" => {
            let (new, old) = (take(cx, member), read(cx, this, class));
            install(cx, member, new, "Smart pointer is set to null here");
            let_go(cx, member, old);
            cx.set_result(this);
        }
        "release" => {
            clear(cx, this, class, "Smart pointer is released and set to null");
            cx.note(pointer, "Smart pointer gives up ownership here");
            cx.set_result(pointer);
        }
        "get" => cx.set_result(pointer),
        "operator bool" => {
            objects::return_comparison(cx, BinaryOperator::NotEqual, pointer, Value::ZERO)
        }
        "operator*" | "operator->" | "operator[]" => dereference(cx, member, pointer),
        "swap" => swap(cx, this, member.arguments[0], class),
        _ => return false,
    }
    true
}

fn install(cx: &mut Context, member: &MemberCall, new: Option<Held>, null_note: &'static str) {
    match new {
        Some(Held { pointer: Value::ZERO, .. }) => clear(cx, member.this, member.class, null_note),
        Some(held) => write(cx, member.this, member.class, held),
        None => objects::forget(cx, member.this, member.ty),
    }
}

fn swap(cx: &mut Context, first: Value, second: Value, class: Class) {
    let (of_first, of_second) = (read(cx, first, class), read(cx, second, class));
    write(cx, first, class, of_second);
    write(cx, second, class, of_first);
}

/// What a constructor, an assignment or `reset` takes from its arguments.
fn take(cx: &mut Context, member: &MemberCall) -> Option<Held> {
    let program = cx.program();
    let (is_shared, element) = (member.class == Class::SharedPointer, member.element(program));
    let has_plain_delete = if is_shared {
        member.arguments.len() == 1
    } else {
        has_default_deleter(program, member.ty)
    };
    let Some(parameter) = member.parameters.first() else { return Some(NOTHING) };
    let argument = member.arguments[0];
    match member.object_argument(program, 0) {
        _ if is_null_type(program, parameter) => Some(NOTHING),
        Some((source, class)) if class.is_smart_pointer() && member.arguments.len() == 1 => {
            let mut held = read(cx, source, class);
            if parameter.passing == Passing::RvalueReference {
                clear(cx, source, class, "Smart pointer is null after being moved from");
            } else if let Some(group) =
                cx.remove::<Group>(held.group).filter(|it| it.owners < MAX_COUNTED_OWNERS)
            {
                cx.set(held.group, Group { owners: group.owners + 1, ..group });
            }
            if is_shared && class == Class::UniquePointer {
                held = share(
                    cx,
                    held.pointer,
                    element.filter(|_| has_default_deleter(program, parameter.ty)),
                );
            }
            let source_element = program.types[parameter.ty].arguments.first();
            let mut bases =
                source_element.iter().flat_map(|&&derived| &program.types[derived].bases);
            if let Some(&(_, offset)) =
                bases.find(|base| Some(base.0) == element).filter(|_| !cx.is_null(held.pointer))
            {
                held.pointer = objects::at_offset(cx, held.pointer, offset);
            }
            Some(held)
        }
        None if matches!(parameter.passing, Passing::Pointer | Passing::ConstPointer) => {
            absorb(cx, &member.arguments[1..], &member.parameters[1..]);
            if !has_plain_delete {
                cx.escape(argument);
            }
            Some(match is_shared {
                true => share(cx, argument, Some(parameter.ty).filter(|_| has_plain_delete)),
                false => Held { pointer: argument, group: Value::ZERO },
            })
        }
        _ => {
            absorb(cx, member.arguments, member.parameters);
            None
        }
    }
}

fn let_go(cx: &mut Context, member: &MemberCall, old: Held) {
    let program = cx.program();
    if cx.is_null(old.pointer) {
        return;
    }
    if member.class == Class::SharedPointer {
        match cx.remove::<Group>(old.group) {
            Some(Group { object, owners: 1 }) if !cx.is_null(object) => {
                destroy_pointee(cx, member, object);
                let family = cx.resource(object).map_or(Family::New, |resource| resource.family);
                let by = if family == Family::NewArray { "delete[]" } else { "delete" };
                cx.release(&Release { handle: cx.base(object), operand: None, family, by });
            }
            Some(group @ Group { owners: 2.., .. }) => {
                cx.set(old.group, Group { owners: group.owners - 1, ..group })
            }
            _ => {}
        }
    } else if has_default_deleter(program, member.ty) {
        let is_array = member.element(program).is_some_and(|it| {
            program.types[it].scalar.is_none() && program.types[it].element.is_some()
        });
        let (family, by) =
            if is_array { (Family::NewArray, "delete[]") } else { (Family::New, "delete") };
        destroy_pointee(cx, member, old.pointer);
        let base = cx.base(old.pointer);
        let is_watched = cx.resource(base).is_some()
            || !matches!(cx.region(base), Region::Unknown)
            || cx.slot_values().chain(cx.bindings().map(|it| it.2)).any(|it| cx.base(it) == base);
        if is_watched {
            cx.release(&Release { handle: base, operand: None, family, by });
        }
    } else {
        cx.invalidate_deeply(old.pointer, None);
    }
}

/// The destructor is not run, so whatever it could reach becomes unknown.
fn destroy_pointee(cx: &mut Context, member: &MemberCall, object: Value) {
    let program = cx.program();
    let is_alive = cx.resource(object).is_none_or(|resource| resource.status != Status::Released);
    if let Some(element) =
        member.element(program).filter(|&it| is_alive && !program.types[it].is_trivially_copyable)
    {
        super::buffers::destroy_if_owner(cx, object, element, || member.action());
        cx.invalidate_deeply(object, None);
    }
}

fn dereference(cx: &mut Context, member: &MemberCall, mut pointer: Value) {
    if cx.is_null(pointer) {
        let name = written_name(cx, member.call.call.arguments[0].value);
        let message = match name {
            Some(name) => format!("Dereference of null smart pointer '{name}'"),
            None => "Dereference of null smart pointer".to_owned(),
        };
        let defect = Defect::new(SMART_POINTER, message).about(member.this).because_null(pointer);
        return cx.report_fatal(defect);
    }
    cx.assume(pointer, true);
    if let Some(index) = member.count_argument() {
        let result = member.call.function.result.as_ref().map(|result| result.ty);
        pointer = objects::advance(cx, pointer, index, objects::stride_of(cx.program(), result));
    }
    cx.set_result(pointer);
}

/// Comparisons and `std::swap`.
pub(super) fn free_function(cx: &mut Context, call: &CallEvent) -> bool {
    let program = cx.program();
    let (&[left, right], [first, second]) = (call.arguments, &call.function.parameters[..]) else {
        return false;
    };
    let operator = match (&*call.function.name, class_of(program, first.ty)) {
        ("operator==", _) => BinaryOperator::Equal,
        ("operator!=", _) => BinaryOperator::NotEqual,
        ("swap", Some(class)) => {
            swap(cx, left, right, class);
            return true;
        }
        _ => return false,
    };
    let [left, right] = [(left, first), (right, second)].map(|(object, parameter)| {
        if is_null_type(program, parameter) { Value::ZERO } else { pointer_in(cx, object) }
    });
    objects::return_comparison(cx, operator, left, right);
    true
}
