use cvet_engine::solver::Value;
use cvet_engine::{Checker, Context, Defect, Events};
use cvet_ir::{Instruction, Operation};
use cvet_reports::Severity;

use crate::{CheckerInfo, Implementation};

pub(crate) const VLA_SIZE: CheckerInfo = CheckerInfo {
    name: "core.VLASize",
    summary: "Finds variable-length arrays whose length is zero, negative or uninitialized.",
    description: "The length of a variable-length array must be greater than zero, and its size in \
        bytes must fit in the address space.",
    bad: "void use(int *);\nvoid run(int count) {\n  if (count < 0) {\n    int items[count];\n    use(items);\n  }\n}\n",
    good: "void use(int *);\nvoid run(int count) {\n  if (count > 0) {\n    int items[count];\n    use(items);\n  }\n}\n",
    severity: Severity::High,
    cwe: Some(1284),
    implementation: Implementation::Path(|_| Ok(Box::new(VlaSize))),
    ..CheckerInfo::BASE
};

struct VlaSize;

impl Checker for VlaSize {
    fn events(&self) -> Events {
        Events::INSTRUCTION
    }

    fn instruction(&self, cx: &mut Context, instruction: &Instruction) {
        let Operation::StartLifetime { variable_length: Some((length, element)), .. } =
            instruction.operation
        else {
            return;
        };
        let (count, element) = (cx.value(length), cx.value(element));
        let least_size = |least: i128| least.saturating_mul(cx.constant(element).unwrap_or(1));
        let fault = match cx.bounds(count) {
            _ if count == Value::UNDEFINED => "uses a garbage value as its size",
            (0, 0) => "has zero size",
            (_, ..0) => "has negative size",
            (least, _) if least_size(least) > cx.program().size_type().max_value() / 2 => {
                "has too large a size"
            }
            _ => return,
        };
        let message = format!("Declared variable-length array (VLA) {fault}");
        cx.report_fatal(Defect::new(VLA_SIZE.name, message).because_of_number(length, count));
    }
}
