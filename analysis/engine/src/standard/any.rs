//! `std::any`. Its words point to the object that it holds, and identify that object's type.

use std::hash::BuildHasher;

use cvet_ir::{BinaryOperator, FunctionKind, Passing, TypeId};
use rustc_hash::FxBuildHasher;

use super::buffers::kill;
use super::elements::{self, Cause};
use super::objects::{self, MemberCall, absorb, count_at, pointer_in, set_count_at, set_pointer};
use super::{WRONG_ANY_CAST, conditions, loans};
use crate::execution::{CallEvent, Context, Defect};
use crate::solver::Value;

/// Zero if it is empty.
const TYPE: u64 = 1;

/// A number that is the same in every file, and never zero.
fn type_number(cx: &mut Context, ty: TypeId) -> Value {
    let hash = FxBuildHasher.hash_one(&*cx.program().types[ty].spelling);
    cx.integer((hash >> 33 | 1).into())
}

pub(super) fn destroy(cx: &mut Context, object: Value, cause: Cause) {
    let held = pointer_in(cx, object);
    cx.invalidate_deeply(held, None);
    kill(cx, held, format!("Contents of 'std::any' deallocated by {}", (cause.action)()));
    cx.invalidate(object, Some(2 * cx.program().pointer_type().size()));
}

pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    let this = member.this;
    match member.name {
        "has_value" => {
            let number = count_at(cx, this, TYPE);
            objects::return_comparison(cx, BinaryOperator::NotEqual, number, Value::ZERO);
        }
        _ if member.kind == FunctionKind::Destructor => {
            destroy(cx, this, Cause::new(&|| member.action()))
        }
        name if member.is_constructor() || matches!(name, "operator=" | "emplace" | "reset") => {
            replace(cx, member)
        }
        _ => return false,
    }
    true
}

fn replace(cx: &mut Context, member: &MemberCall) {
    let (program, this) = (cx.program(), member.this);
    let stored = match (member.parameters, &member.call.function.result) {
        (_, Some(result)) if member.name == "emplace" => Some(result.ty),
        // Arrays and functions decay, and a tag stands for another type.
        ([only], _) => Some(only.ty).filter(|&it| {
            let ty = &program.types[it];
            ty.scalar.is_some()
                || !matches!(ty.standard_name(), "" | "std::any" | "std::in_place_type_t")
        }),
        _ => None,
    };
    let held = objects::fresh_pointer(cx);
    cx.assume(held, true);
    let number = match (stored, member.parameters) {
        (Some(ty), _) => Some(type_number(cx, ty)),
        (None, []) => Some(Value::ZERO),
        (None, [only]) if only.ty == member.ty => Some(count_at(cx, member.arguments[0], TYPE)),
        _ => None,
    };
    match stored {
        Some(ty) => _ = elements::construct(cx, member.call, held, ty),
        None => absorb(cx, member.arguments, member.parameters),
    }
    if !member.is_constructor() {
        destroy(cx, this, Cause::new(&|| member.action()));
    }
    objects::forget(cx, this, member.ty);
    set_pointer(cx, this, held);
    if let Some(number) = number {
        set_count_at(cx, this, TYPE, number);
    }
    match stored {
        Some(ty) => {
            cx.note_latest(this, format!("It holds '{}' from here on", program.types[ty].spelling))
        }
        None if number == Some(Value::ZERO) => cx.note_latest(this, "It is empty here"),
        None => {}
    }
    cx.set_result(if member.name == "emplace" { held } else { this });
}

pub(super) fn cast(cx: &mut Context, call: &CallEvent) -> bool {
    let (program, function) = (cx.program(), call.function);
    let (&[object], [parameter], Some(result)) =
        (call.arguments, &function.parameters[..], &function.result)
    else {
        return false;
    };
    let is_pointer = |passing| matches!(passing, Passing::Pointer | Passing::ConstPointer);
    // The IR does not keep the qualifiers that tell one pointer type from another.
    if &*function.name != "any_cast"
        || is_pointer(result.passing) != is_pointer(parameter.passing)
        || cx.is_null(object)
    {
        return false;
    }
    let (held, number, asked) =
        (pointer_in(cx, object), count_at(cx, object, TYPE), type_number(cx, result.ty));
    let holds = cx.compare(BinaryOperator::Equal, number, asked);
    let value = match (cx.truth(holds), result.passing) {
        (Some(false), passing) if is_pointer(passing) => Value::ZERO,
        (None, passing) if is_pointer(passing) => {
            let pointer = cx.combine("any_cast", [held, holds], program.pointer_type());
            let misses = cx.compare(BinaryOperator::NotEqual, number, asked);
            conditions::make_zero_if(cx, pointer, misses);
            loans::bind(cx, pointer, &[held]);
            pointer
        }
        (Some(false), _) => {
            if !cx.may_catch(call.call) {
                let message = format!(
                    "'std::any_cast' throws, as the object does not hold '{}'",
                    program.types[result.ty].spelling
                );
                cx.report_fatal(
                    Defect::new(WRONG_ANY_CAST, message).about(object).because_null(holds),
                );
            }
            return false;
        }
        (_, Passing::Object) => return false,
        (_, passing) => {
            cx.assume(holds, true);
            cx.note_source(held, "Pointer to the contents of 'std::any' obtained here");
            if passing == Passing::Value { cx.load(held, result.scalar) } else { held }
        }
    };
    cx.set_result(value);
    true
}
