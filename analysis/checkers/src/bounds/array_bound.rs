use cvet_engine::models::Effects;
use cvet_engine::solver::Value;
use cvet_engine::{CallEvent, Checker, Context, Defect, Events, MemoryAccess};
use cvet_ir::{Member, Name, Operand, Operation};
use cvet_reports::Severity;

use super::overrun::{self, object_name, size_remark};
use super::strings::STRING_OUT_OF_BOUNDS;
use crate::{CheckerInfo, Implementation};

pub(crate) const ARRAY_BOUND: CheckerInfo = CheckerInfo {
    name: "security.ArrayBound",
    summary: "Finds reads and writes outside an array or any other object.",
    description: "It covers stack, global and heap objects of constant or symbolic size, arrays \
        inside structures, and buffers that are passed to library functions with a length. An access \
        is reported if every index that the path allows is outside, or if the path has tested the \
        index and the test is off by one. An index of which nothing is known is not reported.",
    bad: "void fill(void) {\n  int table[8];\n  for (int i = 0; i <= 8; i++)\n    table[i] = i;\n}\n",
    good: "void fill(void) {\n  int table[8];\n  for (int i = 0; i < 8; i++)\n    table[i] = i;\n}\n",
    severity: Severity::High,
    cwe: Some(119),
    implementation: Implementation::Path(|_| Ok(Box::new(ArrayBound))),
    ..CheckerInfo::BASE
};

struct ArrayBound;

impl Checker for ArrayBound {
    fn events(&self) -> Events {
        Events::ACCESS
    }

    fn access(&self, cx: &mut Context, access: &MemoryAccess) {
        let Some(size) = access.size else { return };
        match access.call {
            Some((call, index)) => check_buffer(cx, access, size, call, index),
            None => {
                check_object(cx, access, size);
                check_field_array(cx, access);
            }
        }
    }
}

/// The subscript that an address comes from, perhaps by way of fields.
struct Subscript {
    array: Operand,
    index: Operand,
    stride: i64,
    length: Option<u64>,
}

fn subscript(cx: &Context, mut address: Operand) -> Option<Subscript> {
    loop {
        address = match cx.definition(address)?.operation {
            Operation::Member { base, .. } => base,
            Operation::Element { base, index, stride, length, .. } => {
                return Some(Subscript { array: base, index, stride, length });
            }
            _ => return None,
        };
    }
}

fn with_causes(cx: &Context, access: &MemoryAccess, defect: Defect) -> Defect {
    let defect = defect
        .with_severity(if access.is_write { Severity::Critical } else { Severity::High })
        .at(access.span)
        .about(cx.base(access.address));
    defect.because_of(subscript(cx, access.operand).map_or(access.operand, |found| found.index))
}

fn check_object(cx: &mut Context, access: &MemoryAccess, size: Value) {
    let stride = subscript(cx, access.operand).map(|found| i128::from(found.stride).abs());
    let unit = stride.or(cx.constant(size)).unwrap_or(1).max(1);
    let Some(found) = overrun::find(cx, access.address, size, unit) else { return };
    let name = object_name(cx, access.address);
    let place = if found.is_before_start {
        format!("preceding {name}")
    } else {
        format!("after the end of {name}{}", size_remark(cx, access.address))
    };
    let verb = if access.is_write { "write to" } else { "read of" };
    let defect = Defect::new(ARRAY_BOUND.name, format!("Out of bound {verb} memory {place}"));
    found.report(cx, with_causes(cx, access, defect));
}

/// An index can leave an array and still be inside the structure around it.
fn check_field_array(cx: &mut Context, access: &MemoryAccess) {
    let Some(Subscript { array, index, length: Some(length @ 2..), stride: 1.. }) =
        subscript(cx, access.operand)
    else {
        return;
    };
    let Some(field) = field_name(cx, array) else { return };
    let (index, last) = (cx.value(index), cx.integer(i128::from(length) - 1));
    if index == Value::UNDEFINED {
        return;
    }
    if let Some(found) = overrun::beyond(cx, index, last, 1..=1) {
        let verb = if access.is_write { "write to" } else { "read of" };
        let message = format!(
            "Out of bound {verb} memory after the end of the field '{field}', which has {length} elements"
        );
        found.report(cx, with_causes(cx, access, Defect::new(ARRAY_BOUND.name, message)));
    }
}

fn field_name<'p>(cx: &Context<'_, 'p>, address: Operand) -> Option<&'p Name> {
    match &cx.definition(address)?.operation {
        Operation::Member { member: Member::Field(name), .. } => Some(name),
        _ => None,
    }
}

fn check_buffer(
    cx: &mut Context,
    access: &MemoryAccess,
    size: Value,
    call: &CallEvent,
    index: usize,
) {
    let name = call.library_name().unwrap_or(&call.function.name);
    // These stop at a terminator or a match, so their size is only a limit.
    let is_string =
        call.model.argument(index).is_some_and(|it| it.effects.contains(Effects::STRING));
    let stops_early = is_string
        || matches!(name, "memchr" | "wmemchr" | "memccpy" | "strncat" | "wcsncat")
        || !access.is_write && ["str", "stp", "wcs"].iter().any(|prefix| name.starts_with(prefix));
    if stops_early {
        return;
    }
    let Some(found) = overrun::find(cx, access.address, size, 1) else { return };
    let is_string_function = ["mem", "str", "stp", "wmem", "wcs", "bcopy", "bzero"]
        .iter()
        .any(|it| name.starts_with(it));
    let checker = if is_string_function { STRING_OUT_OF_BOUNDS.name } else { ARRAY_BOUND.name };
    let amount = cx.constant(size).map(|size| format!(" of {size} bytes")).unwrap_or_default();
    let message = format!(
        "Out of bound {}{amount} by '{name}' {} {}{}",
        if access.is_write { "write" } else { "read" },
        if found.is_before_start { "before the start of" } else { "past the end of" },
        object_name(cx, access.address),
        size_remark(cx, access.address),
    );
    found.report(cx, Defect::new(checker, message).about(cx.base(access.address)).about(size));
}
