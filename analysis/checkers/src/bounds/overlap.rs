use cvet_engine::models::library_name;
use cvet_engine::solver::Value;
use cvet_engine::{CallEvent, Checker, Context, Defect, Events};
use cvet_ir::{Function, Program};
use cvet_reports::Severity;

use super::length::{Scan, length, scan};
use super::overrun::sum;
use crate::{CheckerInfo, Implementation};

pub(crate) const BUFFER_OVERLAP: CheckerInfo = CheckerInfo {
    name: "unix.cstring.BufferOverlap",
    summary: "Finds copies whose source and destination overlap.",
    description: "`memcpy`, `strcpy` and their relatives may copy in any order, so the result is \
        undefined if the two ranges share a byte. `memmove` is made for that. Copying an object \
        onto itself with `memcpy` is harmless in practice, and is not reported.",
    bad: "#include <string.h>\nvoid drop_first(int *items) {\n  memcpy(items, items + 1, 7 * sizeof *items);\n}\n",
    good: "#include <string.h>\nvoid drop_first(int *items) {\n  memmove(items, items + 1, 7 * sizeof *items);\n}\n",
    severity: Severity::Medium,
    cwe: Some(475),
    implementation: Implementation::Path(|_| Ok(Box::new(BufferOverlap))),
    ..CheckerInfo::BASE
};

struct BufferOverlap;

impl Checker for BufferOverlap {
    fn events(&self) -> Events {
        Events::CALL
    }

    fn wants_calls_of(&self, _: &Program, function: &Function) -> bool {
        matches!(
            library_name(function),
            Some("memcpy" | "mempcpy" | "strcpy" | "stpcpy" | "sprintf" | "snprintf")
        )
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        let Some(name) = call.library_name() else { return };
        let overlaps = match (name, call.arguments) {
            ("memcpy" | "mempcpy", &[target, source, size]) => are_within(cx, target, source, size),
            ("strcpy" | "stpcpy", &[target, source]) => match length(cx, source) {
                Some(length) => {
                    let size = sum(cx, length, Value::ONE);
                    are_within(cx, target, source, size)
                }
                // Shifting a string by one overlaps unless what is left is empty.
                None => distance(cx, target, source) == Some(1),
            },
            ("sprintf" | "snprintf", &[target, _, ref sources @ ..]) => {
                let format = call.argument(if name == "sprintf" { 1 } else { 2 });
                sources.contains(&target) && !cx.is_null(target) && prints_strings(cx, format)
            }
            _ => false,
        };
        if overlaps {
            let message = format!("The source and the destination of '{name}' overlap");
            cx.report(Defect::new(BUFFER_OVERLAP.name, message));
        }
    }
}

/// Whether the format has a `%s` and no `%p`, so that a pointer among the arguments is read.
fn prints_strings(cx: &mut Context, format: Option<Value>) -> bool {
    let Some(Scan::Text(format)) = format.map(|format| scan(cx, format)) else { return false };
    let has = |conversion: &[u8]| format.windows(2).any(|pair| pair == conversion);
    has(b"%s") && !has(b"%p")
}

fn distance(cx: &Context, first: Value, second: Value) -> Option<i128> {
    let (low, high) = cx.margin(cx.offset(first), cx.offset(second));
    (cx.base(first) == cx.base(second) && low == high && !cx.is_null(first)).then_some(low.abs())
}

fn are_within(cx: &Context, first: Value, second: Value, size: Value) -> bool {
    distance(cx, first, second).is_some_and(|distance| distance > 0 && cx.bounds(size).0 > distance)
}
