use cvet_engine::solver::Value;
use cvet_engine::summary::Usage;
use cvet_engine::{Checker, Context, Defect, Events};
use cvet_frontend::Span;
use cvet_ir::Operand;
use cvet_ir::{BinaryOperator, Instruction, Operation};

use crate::{CheckerInfo, Implementation};

pub(crate) const DIVIDE_ZERO: CheckerInfo = CheckerInfo {
    name: "core.DivideZero",
    summary: "An integer is divided by zero.",
    description: "The right operand of `/` or `%` was set to zero, or was found to be zero by a \
        test, on the path to the division. A divisor that merely may be zero is not reported.",
    bad: "
int average(int sum, int count) {
  if (count == 0)
    sum = 0;
  return sum / count;
}",
    good: "
int average(int sum, int count) {
  if (count == 0)
    return 0;
  return sum / count;
}",
    cwe: Some(369),
    implementation: Implementation::Path(|_| Ok(Box::new(DivideZero))),
    ..CheckerInfo::BASE
};

struct DivideZero;

impl Checker for DivideZero {
    fn events(&self) -> Events {
        Events::INSTRUCTION | Events::USE
    }

    fn instruction(&self, cx: &mut Context, instruction: &Instruction) {
        use BinaryOperator::{Divide, Remainder};
        let Operation::Binary { operator: Divide | Remainder, right, .. } = instruction.operation
        else {
            return;
        };
        let divisor = cx.value(right);
        if cx.type_of(right).is_integer() && cx.is_null(divisor) {
            cx.report_fatal(Defect::new(DIVIDE_ZERO.name, "Division by zero").because_of(right));
        }
    }

    fn used_by_callee(
        &self,
        cx: &mut Context,
        usage: Usage,
        value: Value,
        operand: Operand,
        span: Span,
    ) {
        if usage == Usage::Divisor && cx.is_null(value) {
            let message =
                format!("Division by zero in '{}'", cx.summarized_callee().unwrap_or_default());
            cx.report_fatal(Defect::new(DIVIDE_ZERO.name, message).at(span).because_of(operand));
        }
    }
}
