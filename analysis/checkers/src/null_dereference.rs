use cvet_engine::{Checker, Context, Defect, Events, MemoryAccess};
use cvet_ir::{Instruction, Member, Operand, Operation};

use crate::{CheckerInfo, Implementation};

pub(crate) const NULL_DEREFERENCE: CheckerInfo = CheckerInfo {
    name: "core.NullDereference",
    summary: "A null pointer is dereferenced.",
    description: "The pointer was set to null, or was found to be null by a test, on a path that \
        then reads or writes through it or binds a reference to it. A pointer of which nothing is \
        known is not reported. One that a callee returns as null in some cases is graded by \
        how many of its other callers test it.",
    bad: "
int first_or_zero(const int *items) {
  if (!items)
    return *items;
  return 0;
}",
    good: "
int first_or_zero(const int *items) {
  if (items)
    return *items;
  return 0;
}",
    cwe: Some(476),
    implementation: Implementation::Path(|_| Ok(Box::new(NullDereference))),
    ..CheckerInfo::BASE
};

struct NullDereference;

fn loaded_from(cx: &Context, pointer: Operand) -> String {
    cx.describe(pointer).map(|source| format!(" (loaded from {source})")).unwrap_or_default()
}

fn message(cx: &Context, address: Operand) -> String {
    let step = |operand| cx.definition(operand).map(|instruction| &instruction.operation);
    let mut pointer = address;
    while let Some(Operation::Member { base, .. } | Operation::Element { base, .. }) = step(pointer)
    {
        pointer = *base;
    }
    let source = loaded_from(cx, pointer);
    match step(address) {
        Some(Operation::Member { member: Member::Field(name), .. }) if !name.is_empty() => {
            format!("Access to field '{name}' results in a dereference of a null pointer{source}")
        }
        Some(Operation::Element { .. }) => {
            format!("Array access results in a dereference of a null pointer{source}")
        }
        _ => format!("Dereference of null pointer{source}"),
    }
}

impl Checker for NullDereference {
    fn events(&self) -> Events {
        Events::ACCESS | Events::INSTRUCTION
    }

    fn access(&self, cx: &mut Context, access: &MemoryAccess) {
        if access.call.is_none() && cx.is_null(access.address) {
            // A pointer to device memory or into another address space may well be zero.
            if matches!(access.operand, Operand::Slot(_))
                && matches!(cx.operation(), Some(Operation::Load { access, .. } | Operation::Store { access, .. }) if access.is_volatile)
            {
                return cx.stop();
            }
            let defect = match cx.summarized_callee() {
                Some(callee) => Defect::new(
                    NULL_DEREFERENCE.name,
                    format!("Null pointer passed to '{callee}', which dereferences it"),
                )
                .at(access.span),
                None => Defect::new(NULL_DEREFERENCE.name, message(cx, access.operand)),
            };
            cx.report_fatal(
                defect.because_of(access.operand).about(access.address).blaming_caller(),
            );
        }
    }

    fn instruction(&self, cx: &mut Context, instruction: &Instruction) {
        let Operation::BindReference { address } = instruction.operation else { return };
        let value = cx.value(address);
        if cx.is_null(value) {
            let message =
                format!("A reference is bound to a null pointer{}", loaded_from(cx, address));
            cx.report_fatal(
                Defect::new(NULL_DEREFERENCE.name, message).because_of(address).about(value),
            );
        }
    }
}
