use cvet_engine::solver::Value;
use cvet_engine::{Checker, Context, Defect, Events};
use cvet_ir::{BinaryOperator, Instruction, Operand, Operation, UnaryOperator};
use cvet_reports::Severity;

use crate::{CheckerInfo, Implementation};

pub(crate) const SIGNED_OVERFLOW: CheckerInfo = CheckerInfo {
    name: "core.SignedOverflow",
    summary: "Finds signed arithmetic that overflows.",
    description: "Signed overflow is undefined, and compilers optimize on the premise that it never \
        happens. An operation is reported only if it overflows for all the values that the path allows.",
    bad: "long long week_in_microseconds(void) {\n  int seconds = 7 * 24 * 3600;\n  return seconds * 1000000;\n}\n",
    good: "long long week_in_microseconds(void) {\n  int seconds = 7 * 24 * 3600;\n  return seconds * 1000000LL;\n}\n",
    severity: Severity::Medium,
    cwe: Some(190),
    implementation: Implementation::Path(|_| Ok(Box::new(SignedOverflow))),
    ..CheckerInfo::BASE
};

struct SignedOverflow;

impl Checker for SignedOverflow {
    fn events(&self) -> Events {
        Events::INSTRUCTION
    }

    fn instruction(&self, cx: &mut Context, instruction: &Instruction) {
        use BinaryOperator::{Add, Divide, Multiply, Remainder, Subtract};
        match instruction.operation {
            Operation::Binary {
                operator: operator @ (Add | Subtract | Multiply | Divide | Remainder),
                left,
                right,
                ..
            } => {
                check(cx, operator, left, right);
            }
            Operation::Unary { operator: UnaryOperator::Negate, operand, .. } => {
                check(cx, Subtract, Operand::Integer(0, cx.type_of(operand)), operand);
            }
            _ => {}
        }
    }
}

fn check(cx: &mut Context, operator: BinaryOperator, left: Operand, right: Operand) {
    let ty = cx.type_of(left);
    let wraps = cx.program().overflow_wraps
        && !matches!(operator, BinaryOperator::Divide | BinaryOperator::Remainder);
    if !ty.is_signed() || !ty.is_tracked() || wraps {
        return;
    }
    let values = [cx.value(left), cx.value(right)];
    if values.contains(&Value::UNDEFINED) {
        return;
    }
    let [(a, b), (c, d)] = values.map(|value| cx.bounds(value));
    let corners = match operator {
        _ if a > b || c > d => return,
        BinaryOperator::Add => [a + c, a + c, b + d, b + d],
        BinaryOperator::Subtract => [a - d, a - d, b - c, b - c],
        BinaryOperator::Multiply => {
            [(a, c), (a, d), (b, c), (b, d)].map(|(x, y)| x.saturating_mul(y))
        }
        _ if (c, d) == (-1, -1) => [-a, -a, -b, -b],
        _ => return,
    };
    if corners.iter().all(|&it| it > ty.max_value())
        || corners.iter().all(|&it| it < ty.min_value())
    {
        let spelling = operator.spelling();
        let operation = if (a, c) == (b, d) {
            format!("{a} {spelling} {c}")
        } else {
            format!("the result of '{spelling}'")
        };
        let message =
            format!("Signed integer overflow: {operation} does not fit in {} bits", ty.bits);
        let defect = Defect::new(SIGNED_OVERFLOW.name, message);
        cx.report_fatal(
            defect.because_of_number(left, values[0]).because_of_number(right, values[1]),
        );
    }
}
