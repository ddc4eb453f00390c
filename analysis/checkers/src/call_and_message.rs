use cvet_engine::solver::Value;
use cvet_engine::{CallEvent, Checker, Context, Defect, Events};
use cvet_ir::{Callee, FunctionFlags, Instruction, Operation, Passing};

use crate::{CheckerInfo, Implementation};

pub(crate) const CALL_AND_MESSAGE: CheckerInfo = CheckerInfo {
    name: "core.CallAndMessage",
    summary: "A call has a null or uninitialized target, object or argument.",
    description: "Reports a call through a function pointer that is null or uninitialized, a member \
        function called on such a pointer, an argument that has no value, a C struct that is passed \
        by value with no part of it set, and a call with fewer arguments than the definition has.",
    bad: "
void show(int value);
void run(int ready) {
  int value;
  if (ready)
    value = 1;
  show(value);
}",
    good: "
void show(int value);
void run(int ready) {
  show(ready ? 1 : 0);
}",
    cwe: Some(628),
    implementation: Implementation::Path(|_| Ok(Box::new(CallAndMessage))),
    ..CheckerInfo::BASE
};

struct CallAndMessage;

fn defect(message: impl Into<String>) -> Defect {
    Defect::new(CALL_AND_MESSAGE.name, message)
}

impl Checker for CallAndMessage {
    fn events(&self) -> Events {
        Events::INSTRUCTION | Events::CALL
    }

    fn instruction(&self, cx: &mut Context, instruction: &Instruction) {
        let Operation::Call(call) = &instruction.operation else { return };
        let Callee::Indirect(pointer) = call.callee else { return };
        let problem = match cx.value(pointer) {
            Value::UNDEFINED => "uninitialized",
            value if cx.is_null(value) => "null",
            _ => return,
        };
        cx.report_fatal(
            defect(format!("Called function pointer is {problem}")).because_of(pointer),
        );
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        let has_this = call.function.flags.contains(FunctionFlags::HAS_THIS);
        for (index, (argument, &value)) in
            call.call.arguments.iter().zip(call.arguments).enumerate()
        {
            let is_object = has_this && index == 0;
            let message = match value {
                Value::UNDEFINED if is_object => {
                    "Called C++ object pointer is uninitialized".to_owned()
                }
                Value::UNDEFINED => {
                    format!("{} function call argument is uninitialized", call.ordinal(index))
                }
                _ if is_object && cx.is_null(value) => {
                    "Called C++ object pointer is null".to_owned()
                }
                _ if is_object => {
                    cx.assume(value, true);
                    continue;
                }
                _ if argument.passing == Passing::Object && !cx.program().is_cpp => {
                    let size = cx.extent(value).and_then(|size| cx.constant(size)).unwrap_or(0);
                    if !cx.is_uninitialized(value, size as u64) {
                        continue;
                    }
                    format!(
                        "{} function call argument is an uninitialized struct",
                        call.ordinal(index)
                    )
                }
                _ => continue,
            };
            let span = if is_object { cx.span() } else { argument.span };
            return cx
                .report_fatal(defect(message).at(span).because_of(argument.value).about(value));
        }
        let (wanted, given) = (call.function.parameters.len(), call.arguments.len());
        if call.function.body.is_some() && given < wanted {
            let name = &call.function.name;
            cx.report_fatal(defect(format!(
                "Too few arguments for '{name}': it takes {wanted} and gets {given}"
            )));
        }
    }
}
