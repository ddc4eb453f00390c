use cvet_engine::{CallEvent, Checker, Context, Defect, Events};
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
        Events::INSTRUCTION | Events::CALL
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

    fn before_summarized_call(&self, cx: &mut Context, call: &CallEvent) {
        for ((argument, &value), model) in
            call.call.arguments.iter().zip(call.arguments).zip(&call.model.arguments)
        {
            if !model.division_steps.is_empty() && cx.is_null(value) {
                let message = format!("Division by zero in '{}'", call.function.name);
                let defect = Defect::new(DIVIDE_ZERO.name, message)
                    .at(argument.span)
                    .because_of(argument.value);
                cx.report_fatal(defect.continuing_with(&model.division_steps));
            }
        }
    }
}
