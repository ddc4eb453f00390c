//! Virtual calls that reach a pure function, because the derived part of the object is not there.

use cvet_engine::{CallEvent, Checker, Context, Defect, Events};
use cvet_ir::{Callee, Function, FunctionFlags, FunctionKind, Program};

use crate::{CheckerInfo, Implementation};

pub(crate) const PURE_VIRTUAL_CALL: CheckerInfo = CheckerInfo {
    name: "cplusplus.PureVirtualCall",
    summary: "A pure virtual method is called during construction or destruction.",
    description: "While a base class is constructed or destroyed, virtual calls do not reach the \
        derived class. A call of a pure virtual method, directly or through other functions, then \
        has undefined behavior.",
    bad: "
struct Shape {
  Shape() { report(); }
  void report() { draw(); }
  virtual void draw() = 0;
};",
    good: "
struct Shape {
  void report() { draw(); }
  virtual void draw() = 0;
};",
    cwe: Some(758),
    is_cpp: true,
    implementation: Implementation::Path(|_| Ok(Box::new(PureVirtualCall))),
    ..CheckerInfo::BASE
};

struct PureVirtualCall;

impl Checker for PureVirtualCall {
    fn events(&self) -> Events {
        Events::CALL
    }

    fn wants_calls_of(&self, _: &Program, function: &Function) -> bool {
        function.flags.contains(FunctionFlags::PURE_VIRTUAL)
            && function.kind != FunctionKind::Destructor
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        let object = call.argument(0).filter(|_| matches!(call.call.callee, Callee::Virtual(_)));
        let Some(class) = object.and_then(|object| cx.dynamic_type(object)) else { return };
        let is_special =
            |it: &&Function| it.kind.is_constructor() || it.kind == FunctionKind::Destructor;
        let Some(special) = cx.call_stack().filter(is_special).find(|it| it.class == Some(class))
        else {
            return;
        };
        let phase =
            if special.kind == FunctionKind::Destructor { "destruction" } else { "construction" };
        let name = &call.function.qualified_name;
        let message =
            format!("Call to pure virtual method '{name}' during {phase} has undefined behavior");
        cx.report_fatal(Defect::new(PURE_VIRTUAL_CALL.name, message));
    }
}
