use cvet_engine::models::library_name;
use cvet_engine::solver::Value;
use cvet_engine::{CallEvent, Checker, Context, Defect, Events, Fact, Region};
use cvet_frontend::Span;
use cvet_ir::{Function, LocalKind, Operand, Program};
use cvet_reports::Severity;

use crate::{CheckerInfo, Implementation};

pub(crate) const VA_LIST: CheckerInfo = CheckerInfo {
    name: "security.VAList",
    summary: "Finds a va_list that is used before va_start or after va_end, or is never ended.",
    description: "It also finds a list that is started twice, one that is copied onto itself, and \
        one that is used again after `vprintf` or a relative has consumed it.",
    bad: "#include <stdarg.h>\n#include <stdio.h>\nvoid say(const char *format, ...) {\n  va_list list;\n  va_start(list, format);\n  va_end(list);\n  vprintf(format, list);\n}\n",
    good: "#include <stdarg.h>\n#include <stdio.h>\nvoid say(const char *format, ...) {\n  va_list list;\n  va_start(list, format);\n  vprintf(format, list);\n  va_end(list);\n}\n",
    severity: Severity::Medium,
    cwe: Some(664),
    implementation: Implementation::Path(|_| Ok(Box::new(VaList))),
    ..CheckerInfo::BASE
};

struct VaList;

/// The subject is the address of the list.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
enum List {
    Started { at: Span, depth: u32, is_consumed: bool },
    Ended,
}

impl Fact for List {
    /// So that the fact outlives the last use of the variable, and is there when the function ends.
    fn is_obligation(&self) -> bool {
        matches!(self, List::Started { .. })
    }
}

/// Whether it is a function whose last argument is a list that it reads.
fn consumes_list(name: &str) -> bool {
    name.starts_with('v')
        && (name.ends_with("printf") || name.ends_with("scanf") || name == "vsyslog")
}

impl Checker for VaList {
    fn events(&self) -> Events {
        Events::CALL | Events::DEAD | Events::END_FUNCTION
    }

    fn wants_calls_of(&self, _: &Program, function: &Function) -> bool {
        library_name(function).is_some_and(|name| name.starts_with("va_") || consumes_list(name))
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        match (call.library_name(), call.arguments) {
            (Some("va_start"), &[list, ..]) => start(cx, list),
            (Some("va_copy"), &[copy, original]) if copy == original => {
                let message = format!("{} is copied onto itself", name_of(cx, copy));
                cx.report(Defect::new(VA_LIST.name, message).about(copy));
            }
            (Some("va_copy"), &[copy, original]) => {
                check_use(cx, original, "va_copy");
                start(cx, copy);
            }
            (Some("va_arg"), &[list, ..]) => check_use(cx, list, "va_arg"),
            (Some("va_end"), &[list]) => {
                if !matches!(cx.get(list), Some(List::Started { .. })) {
                    check_use(cx, list, "va_end");
                }
                cx.set(list, List::Ended);
                cx.note(list, "The va_list is ended");
            }
            (Some(name), &[.., list]) if consumes_list(name) => {
                check_use(cx, list, name);
                if let Some(List::Started { at, depth, .. }) = cx.get(list) {
                    cx.set(list, List::Started { at, depth, is_consumed: true });
                    cx.note(list, format!("'{name}' consumes the va_list"));
                }
            }
            _ => {}
        }
    }

    fn dead(&self, cx: &mut Context, subjects: &[Value]) {
        subjects.iter().for_each(|&list| check_ended(cx, list));
    }

    fn end_function(&self, cx: &mut Context, _: Option<Operand>) {
        for (list, state) in cx.all::<List>() {
            if matches!(state, List::Started { depth, .. } if depth == cx.depth()) {
                check_ended(cx, list);
            }
        }
    }
}

fn name_of(cx: &Context, list: Value) -> String {
    cx.region_name(list).map_or("A va_list".to_owned(), |name| format!("The va_list '{name}'"))
}

fn is_local_variable(cx: &Context, list: Value) -> bool {
    matches!(cx.region(list), Region::Stack { local, .. } if local.kind == LocalKind::Variable)
}

fn start(cx: &mut Context, list: Value) {
    if let Some(List::Started { .. }) = cx.get(list) {
        let message = format!("{} is started again without va_end", name_of(cx, list));
        cx.report(Defect::new(VA_LIST.name, message).about(list));
    }
    cx.set(list, List::Started { at: cx.span(), depth: cx.depth(), is_consumed: false });
    cx.note(list, "The va_list is started");
}

fn check_use(cx: &mut Context, list: Value, user: &str) {
    let fault = match cx.get(list) {
        Some(List::Ended) => "after va_end",
        Some(List::Started { is_consumed: true, .. }) => "after another function has consumed it",
        None if is_local_variable(cx, list) && cx.is_uninitialized(list, 1) => {
            "while it is uninitialized"
        }
        _ => return,
    };
    let message = format!("{} is passed to '{user}' {fault}", name_of(cx, list));
    cx.report_fatal(Defect::new(VA_LIST.name, message).about(list));
}

fn check_ended(cx: &mut Context, list: Value) {
    if let Some(List::Started { at, .. }) = cx.remove(list)
        && is_local_variable(cx, list)
        && cx.offset(list) == Value::ZERO
        && !cx.is_doomed()
        && !cx.is_supposed_exception()
    {
        let message = format!("{} is leaked: va_end is not called on this path", name_of(cx, list));
        cx.report(Defect::new(VA_LIST.name, message).losing(list).identified_by(at));
    }
}
