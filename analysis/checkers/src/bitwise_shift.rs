use cvet_engine::solver::Value;
use cvet_engine::{Checker, Context, Defect, Events};
use cvet_ir::{BinaryOperator, Instruction, Operation};
use cvet_reports::Severity;

use crate::{CheckerInfo, Implementation};

pub(crate) const BITWISE_SHIFT: CheckerInfo = CheckerInfo {
    name: "core.BitwiseShift",
    summary: "Finds shifts by a negative count, or by the width of the type or more.",
    description: "The result of such a shift is undefined, and differs among processors. The left \
        operand counts after promotion, so `1 << n` has 32 bits whatever it is assigned to. Shifting \
        a negative value, or into the sign bit, is common and is not reported.",
    bad: "unsigned long long mask(int bit) {\n  return bit >= 32 ? 1 << bit : 0;\n}\n",
    good: "unsigned long long mask(int bit) {\n  return bit >= 32 ? 1ull << bit : 0;\n}\n",
    severity: Severity::High,
    cwe: Some(1335),
    implementation: Implementation::Path(|_| Ok(Box::new(BitwiseShift))),
    ..CheckerInfo::BASE
};

struct BitwiseShift;

impl Checker for BitwiseShift {
    fn events(&self) -> Events {
        Events::INSTRUCTION
    }

    fn instruction(&self, cx: &mut Context, instruction: &Instruction) {
        let Operation::Binary { operator, left, right, .. } = instruction.operation else { return };
        let side = match operator {
            BinaryOperator::ShiftLeft => "Left",
            BinaryOperator::ShiftRight => "Right",
            _ => return,
        };
        let (ty, count) = (cx.type_of(left), cx.value(right));
        if !ty.is_integer() || count == Value::UNDEFINED {
            return;
        }
        let message = match cx.bounds(count) {
            (_, ..0) => format!("{side} shift by a negative count"),
            (least, most) if least >= ty.bits.into() => {
                let more = if most > least { " or more" } else { "" };
                format!("{side} shift by {least}{more}, but the value has only {} bits", ty.bits)
            }
            _ => return,
        };
        cx.report_fatal(Defect::new(BITWISE_SHIFT.name, message).because_of_number(right, count));
    }
}
