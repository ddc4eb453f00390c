//! Atomic integers in an object that this path allocated and no other thread can see yet. That is
//! enough to follow a reference count.

use cvet_ir::{BinaryOperator, FunctionKind};

use super::objects::MemberCall;
use crate::execution::{Context, Status};
use crate::solver::Value;

pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    let program = cx.program();
    let is_private = cx.resource(member.this).is_some_and(|it| it.status == Status::Held);
    let scalar = member.element(program).and_then(|element| program.types[element].scalar);
    let Some(ty) = scalar.filter(|it| is_private && it.is_integer() && it.is_tracked()) else {
        return false;
    };
    let old = cx.load(member.this, ty);
    if member.name == "load" || member.kind == FunctionKind::Conversion {
        cx.set_result(old);
        return old != Value::UNDEFINED;
    }
    let operand = member.count_argument();
    let (new, returns_old) = match (member.name, operand) {
        (_, Some(value)) if member.is_constructor() => (value, false),
        ("store" | "operator=", Some(value)) => (value, false),
        _ if old == Value::UNDEFINED => return false,
        ("exchange", Some(value)) => (value, true),
        (name, _) => {
            let (operator, amount, returns_old) = match (name, operand) {
                ("fetch_add" | "operator+=", Some(it)) => {
                    (BinaryOperator::Add, it, name == "fetch_add")
                }
                ("fetch_sub" | "operator-=", Some(it)) => {
                    (BinaryOperator::Subtract, it, name == "fetch_sub")
                }
                ("operator++", postfix) => (BinaryOperator::Add, Value::ONE, postfix.is_some()),
                ("operator--", postfix) => {
                    (BinaryOperator::Subtract, Value::ONE, postfix.is_some())
                }
                _ => return false,
            };
            (cx.binary(operator, old, amount, ty), returns_old)
        }
    };
    cx.store(member.this, new, ty);
    cx.set_result(if returns_old { old } else { new });
    true
}
