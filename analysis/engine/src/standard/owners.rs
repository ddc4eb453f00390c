//! `unique_ptr`, `shared_ptr` and `weak_ptr`.
//!
//! The first word is the pointer. A `shared_ptr`'s second word identifies the group of owners,
//! which is counted for as long as this path can see all of them. It also points to the number
//! that `use_count` gives, so two calls agree while nothing that can reach the group runs.

use cvet_ir::{BinaryOperator, FunctionKind, LocalKind, Parameter, Passing, Program, TypeId};

use super::elements::{self, Cause};
use super::objects::{
    self, MemberCall, absorb, is_null_type, pointer_at, pointer_in, set_pointer, set_pointer_at,
    written_name,
};
use super::{Class, SMART_POINTER, class_of};
use crate::execution::{CallEvent, Context, Defect, Fact, Region, Release, Status};
use crate::models::Family;
use crate::solver::{IntegerSet, Value};

const GROUP: u64 = 1;
/// A loop that makes more owners than this is not worth counting.
const MAX_COUNTED_OWNERS: u8 = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Group {
    object: Value,
    ty: TypeId,
    /// Zero once the object is gone, which a `weak_ptr` can still ask.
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
        if class != Class::UniquePointer { pointer_at(cx, object, GROUP) } else { Value::ZERO };
    Held { pointer: pointer_in(cx, object), group }
}

fn write(cx: &mut Context, object: Value, class: Class, held: Held) {
    set_pointer(cx, object, held.pointer);
    if class != Class::UniquePointer {
        set_pointer_at(cx, object, GROUP, held.group);
    }
}

fn clear(cx: &mut Context, object: Value, class: Class, note: &'static str) {
    write(cx, object, class, NOTHING);
    cx.note_latest(object, note);
}

/// Makes the object unknown, without letting what it held escape.
pub(super) fn wipe(cx: &mut Context, object: Value, class: Class) {
    let words = if class == Class::UniquePointer { 1 } else { 2 };
    elements::discard(cx, object, words * cx.program().pointer_type().size());
}

pub(super) fn stop_counting(cx: &mut Context, values: &[Value]) {
    for &value in values {
        if let Some(group) = cx.remove::<Group>(value) {
            cx.escape(group.object);
        }
    }
}

fn use_count(cx: &mut Context, group: Value) -> Value {
    match cx.get::<Group>(group) {
        Some(group) => cx.integer(group.owners.into()),
        None if cx.is_null(group) => Value::ZERO,
        None => objects::count_at(cx, group, 0),
    }
}

fn change_use_count(cx: &mut Context, group: Value, change: i128) {
    if !cx.is_null(group) {
        let old = use_count(cx, group);
        let new = objects::add(cx, old, change);
        objects::set_count_at(cx, group, 0, new);
    }
}

fn add_owner(cx: &mut Context, held: Held) {
    change_use_count(cx, held.group, 1);
    match cx.get::<Group>(held.group).filter(|it| it.owners < MAX_COUNTED_OWNERS) {
        Some(group) => cx.set(held.group, Group { owners: group.owners + 1, ..group }),
        None => stop_counting(cx, &[held.group]),
    }
}

pub(super) fn may_be_taken(program: &Program, parameter: &Parameter) -> bool {
    parameter.passing == Passing::RvalueReference
        && class_of(program, parameter.ty).is_some_and(Class::is_smart_pointer)
}

/// A callee that may leave a temporary's object where it is, as a failed insertion does, is
/// trusted to have taken it.
pub(super) fn give_up_temporaries(cx: &mut Context, call: &CallEvent) {
    let program = cx.program();
    for (&object, parameter) in call.arguments.iter().zip(&call.function.parameters) {
        if let Some(class) = class_of(program, parameter.ty)
            && may_be_taken(program, parameter)
            && matches!(cx.region(object), Region::Stack { local, .. } if local.kind == LocalKind::Temporary)
            && pointer_in(cx, object) != Value::ZERO
        {
            hand_over(cx, object, class, true);
        }
    }
}

/// The library moves or copies a smart pointer to where we do not follow it.
pub(super) fn hand_over(cx: &mut Context, object: Value, class: Class, is_moved: bool) {
    let held = read(cx, object, class);
    objects::publish(cx, held.pointer);
    stop_counting(cx, &[held.group]);
    cx.invalidate(held.group, None);
    if is_moved {
        // A failed insertion may leave it as it was.
        let words = if class == Class::SharedPointer { 2 } else { 1 };
        cx.invalidate(object, Some(words * cx.program().pointer_type().size()));
    }
}

fn has_default_deleter(program: &Program, unique: TypeId) -> bool {
    let deleter = program.types[unique].arguments.get(1);
    deleter.is_none_or(|&deleter| program.types[deleter].standard_name() == "std::default_delete")
}

/// Starts a group of owners, unless the object itself can make more.
fn share(cx: &mut Context, pointer: Value, element: Option<TypeId>) -> Held {
    let program = cx.program();
    let group = objects::fresh_pointer(cx);
    let shares_itself = |&ty: &TypeId| {
        let mut bases = program.types[ty].bases.iter();
        bases.any(|base| program.types[base.0].standard_name() == "std::enable_shared_from_this")
    };
    if !element.as_ref().is_some_and(shares_itself) {
        objects::set_count_at(cx, group, 0, Value::ONE);
    }
    match element.filter(|it| !shares_itself(it)) {
        Some(ty) => cx.set(group, Group { object: pointer, ty, owners: 1 }),
        None => cx.escape(pointer),
    }
    Held { pointer, group }
}

pub(super) fn make_shared(cx: &mut Context, call: &CallEvent) -> bool {
    let program = cx.program();
    let Some((result, address)) = call.function.result.as_ref().zip(call.result_address) else {
        return false;
    };
    let Some(&element) = program.types[result.ty].arguments.first() else { return false };
    if class_of(program, result.ty) != Some(Class::SharedPointer) {
        return false;
    }
    let object = cx.allocate(None);
    cx.assume(object, true);
    cx.acquire(object, family_of(program, element));
    if elements::construct(cx, call, object, element) && call.function.builder.is_some() {
        cx.fill_region(object, Value::UNDEFINED);
    }
    let held = share(cx, object, Some(element));
    write(cx, address, Class::SharedPointer, held);
    true
}

pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    let (this, class) = (member.this, member.class);
    let pointer = pointer_in(cx, this);
    match member.name {
        _ if member.is_constructor() => {
            let new = take(cx, member);
            elements::discard(cx, this, cx.program().types[member.ty].size.unwrap_or(0));
            install(cx, member, new, "Null smart pointer is constructed here");
        }
        _ if member.kind == FunctionKind::Destructor => {
            destroy(cx, this, member.ty, class, Cause::new(&|| member.action()));
        }
        "operator=" | "reset" => {
            let (new, old) = (take(cx, member), read(cx, this, class));
            install(cx, member, new, "Smart pointer is set to null here");
            let_go(cx, member.ty, class, old, Cause::new(&|| member.action()));
            cx.set_result(this);
        }
        "release" => {
            clear(cx, this, class, "Smart pointer is released and set to null");
            cx.note(pointer, "Smart pointer gives up ownership here");
            cx.set_result(pointer);
        }
        "get" => cx.set_result(pointer),
        "use_count" | "unique" => {
            let group = read(cx, this, class).group;
            let count = use_count(cx, group);
            cx.restrict(count, &IntegerSet::between(0, i32::MAX.into()));
            match member.name {
                "unique" => {
                    objects::return_comparison(cx, BinaryOperator::Equal, count, Value::ONE)
                }
                _ => cx.set_result(count),
            }
        }
        "operator!" => objects::return_comparison(cx, BinaryOperator::Equal, pointer, Value::ZERO),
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
    // A library's own constructors, which its `make_unique` may use, have a tag before the pointer.
    if parameter.passing == Passing::Object
        && program.types[parameter.ty].size == Some(1)
        && member.arguments.len() > 1
    {
        return take(
            cx,
            &MemberCall {
                arguments: &member.arguments[1..],
                parameters: &member.parameters[1..],
                ..*member
            },
        );
    }
    let argument = member.arguments[0];
    match member.object_argument(program, 0) {
        _ if is_null_type(program, parameter) => Some(NOTHING),
        Some((source, class)) if class.is_smart_pointer() && member.arguments.len() == 1 => {
            let mut held = read(cx, source, class);
            if parameter.passing == Passing::RvalueReference {
                clear(cx, source, class, "Smart pointer is null after being moved from");
            } else {
                add_owner(cx, held);
            }
            if is_shared && class == Class::UniquePointer {
                held = share(
                    cx,
                    held.pointer,
                    program.types[parameter.ty]
                        .arguments
                        .first()
                        .copied()
                        .filter(|_| has_default_deleter(program, parameter.ty)),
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
            let array = element.filter(|&it| family_of(program, it) == Family::NewArray);
            Some(match is_shared {
                true => {
                    share(cx, argument, array.or(Some(parameter.ty)).filter(|_| has_plain_delete))
                }
                false => Held { pointer: argument, group: Value::ZERO },
            })
        }
        _ => {
            absorb(cx, member.arguments, member.parameters);
            None
        }
    }
}

pub(super) fn destroy(cx: &mut Context, object: Value, ty: TypeId, class: Class, cause: Cause) {
    let old = read(cx, object, class);
    wipe(cx, object, class);
    let_go(cx, ty, class, old, cause);
}

fn let_go(cx: &mut Context, ty: TypeId, class: Class, old: Held, cause: Cause) {
    let program = cx.program();
    let arguments = &program.types[ty].arguments;
    if cx.is_null(old.pointer) {
        return;
    }
    if class == Class::SharedPointer {
        change_use_count(cx, old.group, -1);
        let Some(group) = cx.get::<Group>(old.group) else { return cx.escape(old.pointer) };
        cx.set(old.group, Group { owners: group.owners.saturating_sub(1), ..group });
        if group.owners == 1 && !cx.is_null(group.object) {
            delete(cx, group.object, group.ty, family_of(program, group.ty), cause);
        }
    } else if let (true, Some(&element)) = (has_default_deleter(program, ty), arguments.first()) {
        delete(cx, old.pointer, element, family_of(program, element), cause);
    } else {
        // A deleter with a state lies in the words that the model uses.
        let deleter =
            arguments.get(1).map(|&it| &program.types[it]).filter(|it| it.size == Some(1));
        let operator = deleter.and_then(|deleter| deleter.call_operator).filter(|&operator| {
            cause.is_outermost()
                && cx.resource(old.pointer).is_some()
                && matches!(&program.functions[operator].parameters[..], [_, it] if !objects::is_object(it.passing))
        });
        let object = objects::fresh_pointer(cx);
        if !operator.is_some_and(|it| cx.delegate(it, &[object, old.pointer], None)) {
            cx.invalidate_deeply(old.pointer, None);
        }
    }
}

/// How an owner of this type deletes.
fn family_of(program: &Program, owned: TypeId) -> Family {
    let ty = &program.types[owned];
    let is_array = ty.scalar.is_none() && ty.element.is_some() && ty.qualified_name.is_empty();
    if is_array { Family::NewArray } else { Family::New }
}

fn delete(cx: &mut Context, pointer: Value, ty: TypeId, family: Family, cause: Cause) {
    let (described, base) = (&cx.program().types[ty], cx.base(pointer));
    if described.has_own_delete {
        return cx.invalidate_deeply(pointer, None);
    }
    let status = cx.resource(base).map(|resource| resource.status);
    let is_alive = status != Some(Status::Released);
    // Running the destructor pays only for an object whose contents the path may know.
    let deleter = described.deleter.filter(|_| {
        cause.is_outermost()
            && is_alive
            && status.is_some()
            && base == pointer
            && family == Family::New
    });
    if deleter.is_some_and(|deleter| cx.delegate(deleter, &[pointer], None)) {
        return;
    }
    let is_from_it =
        |value| cx.base(value) == base || cx.terms().source_region(cx.base(value)) == Some(base);
    let is_watched = status.is_some()
        || !matches!(cx.region(base), Region::Unknown)
        || cx.slot_values().chain(cx.bindings().map(|it| it.2)).any(is_from_it);
    if is_alive && !described.is_trivially_copyable {
        if is_watched && family == Family::New {
            elements::destroy(cx, pointer, ty, cause);
        }
        // The object may be of a derived class.
        cx.invalidate_deeply(pointer, None);
    }
    if is_watched {
        let by = if family == Family::NewArray { "delete[]" } else { "delete" };
        cx.release(&Release { handle: base, operand: None, family, by });
    }
}

pub(super) fn weak_member(cx: &mut Context, member: &MemberCall) -> bool {
    let (program, this) = (cx.program(), member.this);
    if member.kind == FunctionKind::Destructor {
        wipe(cx, this, Class::WeakPointer);
        return true;
    }
    if member.is_constructor() || matches!(member.name, "operator=" | "reset") {
        let held = match (member.parameters, member.object_argument(program, 0)) {
            ([], _) => NOTHING,
            ([source], Some((object, class @ (Class::SharedPointer | Class::WeakPointer))))
                if program.types[source.ty].arguments.first().copied()
                    == member.element(program) =>
            {
                read(cx, object, class)
            }
            _ => return false,
        };
        write(cx, this, Class::WeakPointer, held);
        cx.set_result(this);
        return true;
    }
    let held = read(cx, this, Class::WeakPointer);
    let Some(group) = cx.get::<Group>(held.group) else { return false };
    match (member.name, member.call.result_address) {
        ("use_count", _) => {
            let count = use_count(cx, held.group);
            cx.set_result(count);
        }
        ("expired", _) => cx.set_result(if group.owners == 0 { Value::ONE } else { Value::ZERO }),
        ("lock", Some(result)) if group.owners == 0 => {
            clear(cx, result, Class::SharedPointer, "The object is gone, so 'lock' gives null");
        }
        ("lock", Some(result)) => {
            add_owner(cx, held);
            write(cx, result, Class::SharedPointer, held);
        }
        _ => return false,
    }
    true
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
    let is_comparable = |it: &Parameter| {
        is_null_type(program, it) || class_of(program, it.ty).is_some_and(Class::is_smart_pointer)
    };
    if !is_comparable(first) || !is_comparable(second) {
        return false;
    }
    let [left, right] = [(left, first), (right, second)].map(|(object, parameter)| {
        if is_null_type(program, parameter) { Value::ZERO } else { pointer_in(cx, object) }
    });
    objects::return_comparison(cx, operator, left, right);
    true
}
