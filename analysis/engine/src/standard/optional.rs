//! `std::optional` and `std::expected`: the value or error, then a flag that says whether the value
//! is there.

use cvet_ir::{BinaryOperator, FunctionKind, Parameter, Passing, Program, Scalar, TypeId};

use super::elements::{self, Cause};
use super::objects::{self, MemberCall, absorb, at_offset, written_name};
use super::{Class, EMPTY_OPTIONAL, class_of};
use crate::execution::{CallEvent, Context, Defect};
use crate::solver::Value;

fn flag_address(cx: &mut Context, object: Value, optional: TypeId) -> Option<Value> {
    let types = &cx.program().types;
    let offset = types[optional].arguments.iter().filter_map(|&it| types[it].size).max()?;
    (types[optional].size? > offset).then(|| at_offset(cx, object, offset))
}

fn is_engaged(cx: &mut Context, object: Value, optional: TypeId) -> Value {
    let is_ours = class_of(cx.program(), optional) == Some(Class::Optional)
        && cx.program().types[optional].behaves_like.is_none()
        || !objects::is_constant(cx, object);
    let flag = flag_address(cx, object, optional)
        .filter(|_| is_ours)
        .map(|flag| cx.load(flag, Scalar::BOOL));
    flag.filter(|&flag| flag != Value::UNDEFINED).unwrap_or_else(|| cx.fresh(Scalar::BOOL))
}

fn is_nullopt(program: &Program, parameter: &Parameter) -> bool {
    program.types[parameter.ty].standard_name() == "std::nullopt_t"
}

pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    let this = member.this;
    let (Some(flag), Some(element)) =
        (flag_address(cx, this, member.ty), member.element(cx.program()))
    else {
        return false;
    };
    let engaged = is_engaged(cx, this, member.ty);
    match member.name {
        "has_value" | "operator bool" => cx.set_result(engaged),
        "operator!" => objects::return_comparison(cx, BinaryOperator::Equal, engaged, Value::ZERO),
        "error" if member.class == Class::Expected => {
            if cx.truth(engaged) == Some(true) {
                let message = format!(
                    "Access to the error of {}, which holds a value",
                    expected_name(cx, member)
                );
                cx.report_fatal(Defect::new(EMPTY_OPTIONAL, message).about(this).about(engaged));
            }
            cx.assume(engaged, false);
            cx.set_result(this);
        }
        "operator*" | "operator->" | "value"
            if member.call.result_address.is_none()
                && member
                    .call
                    .function
                    .result
                    .as_ref()
                    .is_none_or(|it| it.passing != Passing::Value) =>
        {
            // `value` throws, which a program may rely on.
            if cx.is_null(engaged) && member.name != "value" {
                let message = match written_name(cx, member.call.call.arguments[0].value) {
                    _ if member.class == Class::Expected => format!(
                        "Dereference of {}, which holds an error",
                        expected_name(cx, member)
                    ),
                    Some(name) => format!("Dereference of empty optional '{name}', which is null"),
                    None => "Dereference of an empty optional, which is null".to_owned(),
                };
                cx.report_fatal(
                    Defect::new(EMPTY_OPTIONAL, message).about(this).because_null(engaged),
                );
            }
            cx.assume(engaged, true);
            cx.set_result(this);
        }
        "value_or" => return value_or(cx, member, engaged, element),
        name if member.is_constructor()
            || member.kind == FunctionKind::Destructor
            || matches!(name, "operator=" | "emplace" | "reset") =>
        {
            // An assignment may take its value from the old one.
            let is_own = member.arguments.iter().any(|&it| cx.base(it) == cx.base(this));
            if !member.is_constructor() && !is_own {
                destroy(cx, this, member.ty, Cause::new(&|| member.action()));
            }
            replace(cx, member, flag, element);
            cx.set_result(this);
        }
        _ => return false,
    }
    true
}

fn expected_name(cx: &Context, member: &MemberCall) -> String {
    let name = written_name(cx, member.call.call.arguments[0].value);
    name.map_or("a 'std::expected'".to_owned(), |name| format!("'{name}'"))
}

pub(super) fn destroy(cx: &mut Context, object: Value, ty: TypeId, cause: Cause) {
    let engaged = is_engaged(cx, object, ty);
    let described = &cx.program().types[ty];
    match (cx.truth(engaged), &described.arguments[..]) {
        (Some(true), &[held, ..]) | (None, &[held]) | (Some(false), &[_, held]) => {
            elements::destroy(cx, object, held, cause)
        }
        (None, _) => cx.invalidate_deeply(object, described.size),
        _ => {}
    }
}

/// Only for a scalar, and if it is known which of the two it is.
fn value_or(cx: &mut Context, member: &MemberCall, engaged: Value, element: TypeId) -> bool {
    let types = &cx.program().types;
    let (address, ty) = match (cx.truth(engaged), member.parameters) {
        (Some(true), _) => (member.this, element),
        (Some(false), [fallback]) => (member.arguments[0], fallback.ty),
        _ => return false,
    };
    let Some((scalar, _)) = types[ty].scalar.zip(types[element].scalar) else { return false };
    let value = cx.load(address, scalar);
    cx.set_result(value);
    true
}

pub(super) fn make(cx: &mut Context, call: &CallEvent) -> bool {
    let Some((result, object)) = call.function.result.as_ref().zip(call.result_address) else {
        return false;
    };
    let element = cx.program().types[result.ty].arguments.first();
    let (Some(flag), Some(&element)) = (flag_address(cx, object, result.ty), element) else {
        return false;
    };
    elements::construct(cx, call, object, element);
    cx.store(flag, Value::ONE, Scalar::BOOL);
    true
}

fn replace(cx: &mut Context, member: &MemberCall, flag: Value, element: TypeId) {
    let program = cx.program();
    let without_value = match member.parameters {
        _ if member.name == "emplace" => None,
        [] if member.class == Class::Expected => Some(Value::ONE),
        [] => Some(Value::ZERO),
        [only] if is_nullopt(program, only) => Some(Value::ZERO),
        [first, ..]
            if matches!(
                program.types[first.ty].standard_name(),
                "std::unexpected" | "std::unexpect_t"
            ) =>
        {
            Some(Value::ZERO)
        }
        [only] if only.ty != element && class_of(program, only.ty) == Some(member.class) => {
            Some(is_engaged(cx, member.arguments[0], only.ty))
        }
        // Boost's constructors that take a condition first.
        [first, _, ..] if first.passing == Passing::Value => {
            Some(cx.convert(member.arguments[0], Scalar::BOOL))
        }
        [first, _, ..] if program.types[first.ty].qualified_name.ends_with("_if_t") => {
            Some(cx.fresh(Scalar::BOOL))
        }
        _ => None,
    };
    let engaged = without_value.unwrap_or(Value::ONE);
    if without_value.is_none() {
        elements::construct(cx, member.call, member.this, element);
    } else {
        absorb(cx, member.arguments, member.parameters);
        objects::forget(cx, member.this, member.ty);
    }
    cx.store(flag, engaged, Scalar::BOOL);
    if engaged == Value::ZERO && member.kind != FunctionKind::Destructor {
        let note = if member.class == Class::Expected {
            "It is given an error here"
        } else {
            "Optional is empty here"
        };
        cx.note_latest(member.this, note);
    }
}

/// Comparisons with `nullopt`, and with a value, which an empty optional never equals.
pub(super) fn free_function(cx: &mut Context, call: &CallEvent) -> bool {
    let program = cx.program();
    let is_equal = match &*call.function.name {
        "operator==" => true,
        "operator!=" => false,
        _ => return false,
    };
    let is_optional =
        |parameter: &Parameter| class_of(program, parameter.ty) == Some(Class::Optional);
    let (object, optional, other) = match (call.arguments, &call.function.parameters[..]) {
        (&[object, _], [optional, other]) | (&[_, object], [other, optional])
            if is_optional(optional) && !is_optional(other) =>
        {
            (object, optional.ty, other)
        }
        _ => return false,
    };
    let engaged = is_engaged(cx, object, optional);
    let (tested, operator) = match (is_nullopt(program, other), is_equal) {
        (true, true) => (engaged, BinaryOperator::Equal),
        (true, false) => (engaged, BinaryOperator::NotEqual),
        (false, _) if cx.is_null(engaged) => {
            (Value::ZERO, if is_equal { BinaryOperator::NotEqual } else { BinaryOperator::Equal })
        }
        (false, _) => return false,
    };
    objects::return_comparison(cx, operator, tested, Value::ZERO);
    true
}
