//! `std::variant`: the alternative, then a byte with its index.

use cvet_ir::{BinaryOperator, FunctionKind, Passing, Program, Scalar, TypeId};

use super::elements::{self, Cause};
use super::objects::{self, MemberCall, absorb, at_offset, written_name};
use super::{WRONG_ALTERNATIVE, conditions};
use crate::execution::{CallEvent, Context, Defect};
use crate::solver::Value;

const INDEX: Scalar = Scalar::unsigned(8);

/// The size of the largest alternative, if the index fits after it.
fn storage_size(program: &Program, variant: TypeId) -> Option<u64> {
    let ty = &program.types[variant];
    let size = ty.arguments.iter().filter_map(|&it| program.types[it].size).max()?;
    (ty.size? > size && ty.arguments.len() < u8::MAX.into()).then_some(size)
}

fn index(cx: &mut Context, object: Value, variant: TypeId) -> Value {
    let offset = storage_size(cx.program(), variant).filter(|_| !objects::is_constant(cx, object));
    let address = offset.map(|offset| at_offset(cx, object, offset));
    let stored =
        address.map(|address| cx.load(address, INDEX)).filter(|&it| it != Value::UNDEFINED);
    stored.unwrap_or_else(|| cx.fresh(INDEX))
}

/// The index of an alternative, unless another has the same type.
fn position(program: &Program, variant: TypeId, alternative: TypeId) -> Option<i128> {
    let all = program.types[variant].arguments.iter().zip(0..);
    let mut found = all.filter(|it| *it.0 == alternative).map(|it| it.1);
    found.next().filter(|_| found.next().is_none())
}

fn held(cx: &mut Context, object: Value, variant: TypeId) -> Option<TypeId> {
    let index = index(cx, object, variant);
    cx.program().types[variant].arguments.get(usize::try_from(cx.constant(index)?).ok()?).copied()
}

pub(super) fn destroy(cx: &mut Context, object: Value, variant: TypeId, cause: Cause) {
    match held(cx, object, variant) {
        Some(alternative) => elements::destroy(cx, object, alternative, cause),
        None => cx.invalidate_deeply(object, cx.program().types[variant].size),
    }
}

pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    match member.name {
        "index" => {
            let index = index(cx, member.this, member.ty);
            cx.set_result(index);
        }
        _ if member.kind == FunctionKind::Destructor => {
            destroy(cx, member.this, member.ty, Cause::new(&|| member.action()));
        }
        name if member.is_constructor() || matches!(name, "operator=" | "emplace") => {
            return replace(cx, member);
        }
        _ => return false,
    }
    true
}

fn replace(cx: &mut Context, member: &MemberCall) -> bool {
    let (program, this) = (cx.program(), member.this);
    let Some(offset) = storage_size(program, member.ty) else { return false };
    // A value of another type picks its alternative by overload resolution, which is not repeated here.
    let alternative = match (member.parameters, &member.call.function.result) {
        (_, Some(result)) if member.name == "emplace" => Some(result.ty),
        ([], _) => program.types[member.ty].arguments.first().copied(),
        ([only], _) => Some(only.ty),
        _ => None,
    };
    let known = alternative.and_then(|it| Some((it, position(program, member.ty, it)?)));
    let new_index = match known {
        Some((_, position)) => Some(cx.integer(position)),
        None => (alternative == Some(member.ty)).then(|| index(cx, member.arguments[0], member.ty)),
    };
    // An assignment may take its value from the old one.
    if !member.is_constructor() && member.arguments.iter().all(|&it| cx.base(it) != cx.base(this)) {
        destroy(cx, this, member.ty, Cause::new(&|| member.action()));
    }
    let address = at_offset(cx, this, offset);
    match known {
        Some((alternative, _)) => {
            elements::construct(cx, member.call, this, alternative);
            cx.note_latest(
                this,
                format!("The variant holds '{}' from here on", program.types[alternative].spelling),
            );
        }
        None => {
            absorb(cx, member.arguments, member.parameters);
            objects::forget(cx, this, member.ty);
        }
    }
    if let Some(index) = new_index {
        cx.store(address, index, INDEX);
    }
    cx.set_result(this);
    true
}

/// `get`, `get_if` and `holds_alternative`.
pub(super) fn free_function(cx: &mut Context, call: &CallEvent) -> bool {
    let (program, function) = (cx.program(), call.function);
    let (&[object], [parameter], Some(result)) =
        (call.arguments, &function.parameters[..], &function.result)
    else {
        return false;
    };
    let asked = function.asked_type.unwrap_or(result.ty);
    let is_accessor = matches!(&*function.name, "get" | "get_if" | "holds_alternative");
    let Some(position) =
        position(program, parameter.ty, asked).filter(|_| is_accessor && !cx.is_null(object))
    else {
        return false;
    };
    let (index, position) = (index(cx, object, parameter.ty), cx.integer(position));
    let holds = cx.compare(BinaryOperator::Equal, index, position);
    let result = match (&*function.name, cx.truth(holds)) {
        ("holds_alternative", _) => holds,
        ("get", Some(false)) => {
            if !cx.may_catch(call.call) {
                report(cx, call, asked, holds);
            }
            return false;
        }
        ("get", _) => {
            cx.assume(holds, true);
            object
        }
        (_, Some(true)) => object,
        (_, Some(false)) => Value::ZERO,
        (_, None) => {
            // The program may write to the alternative through the result.
            if parameter.passing == Passing::Pointer {
                cx.invalidate(object, storage_size(program, parameter.ty));
            }
            let pointer = cx.combine("get_if", [object, holds], program.pointer_type());
            let misses = cx.compare(BinaryOperator::NotEqual, index, position);
            conditions::make_zero_if(cx, pointer, misses);
            pointer
        }
    };
    cx.set_result(result);
    true
}

fn report(cx: &mut Context, call: &CallEvent, asked: TypeId, holds: Value) {
    let name = written_name(cx, call.call.arguments[0].value).map(|name| format!(" '{name}'"));
    let asked = &cx.program().types[asked].spelling;
    let message = format!(
        "'std::get' throws, as the variant{} does not hold '{asked}'",
        name.unwrap_or_default()
    );
    cx.report_fatal(
        Defect::new(WRONG_ALTERNATIVE, message).about(call.arguments[0]).because_null(holds),
    );
}
