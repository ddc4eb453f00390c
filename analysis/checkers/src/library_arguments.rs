use cvet_engine::models::{ArgumentModel, Effects, Role, Source};
use cvet_engine::solver::{IntegerSet, Value};
use cvet_engine::{CallEvent, Checker, Context, Defect, Events, MemoryAccess, Region};
use cvet_ir::{Callee, GlobalFlags, Operand, Operation};
use cvet_reports::Severity;

use crate::{CheckerInfo, Implementation};

pub(crate) const LIBRARY_ARGUMENTS: CheckerInfo = CheckerInfo {
    name: "unix.StdCLibraryFunctions",
    summary: "Finds arguments of library functions that are outside the allowed range.",
    description: "The ranges come from the models of the libraries, and from those in `cvet.toml`. \
        An argument is reported if no value that the path allows is valid. That goes for glibc's \
        macros `isalpha` and its kin too.",
    bad: "#include <unistd.h>\nvoid finish(int file) {\n  if (file < 0)\n    write(file, \"done\", 4);\n}\n",
    good: "#include <unistd.h>\nvoid finish(int file) {\n  if (file >= 0)\n    write(file, \"done\", 4);\n}\n",
    severity: Severity::Medium,
    cwe: Some(687),
    implementation: Implementation::Path(|_| Ok(Box::new(LibraryArguments))),
    ..CheckerInfo::BASE
};

pub(crate) const UNIX_API: CheckerInfo = CheckerInfo {
    name: "unix.API",
    summary: "Finds calls that break the contract of a library function.",
    description: "`open` creates a file but is given no mode, so the file's permissions are whatever \
        lies in a register. Or a string literal is passed where the function writes, as with the \
        pattern of `mkstemp` and the text of `strtok`.",
    bad: "#include <fcntl.h>\nint create(const char *path) {\n  return open(path, O_WRONLY | O_CREAT);\n}\n",
    good: "#include <fcntl.h>\nint create(const char *path) {\n  return open(path, O_WRONLY | O_CREAT, 0600);\n}\n",
    cwe: Some(628),
    dependencies: &[LIBRARY_ARGUMENTS.name],
    ..CheckerInfo::BASE
};

/// `O_CREAT` on Linux.
const CREATES_FILE: i128 = 0o100;

struct LibraryArguments;

impl Checker for LibraryArguments {
    fn events(&self) -> Events {
        Events::CALL | Events::ACCESS
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        if call.model.source != Source::Table {
            return;
        }
        for (index, model) in call.model.arguments.iter().take(call.arguments.len()).enumerate() {
            check_range(cx, call, index, model);
            check_writable(cx, call, index, model);
        }
        check_mode(cx, call);
    }

    fn access(&self, cx: &mut Context, access: &MemoryAccess) {
        let Some(index) = character_index(cx, access.operand) else { return };
        let value = cx.value(index);
        if value != Value::UNDEFINED && !may_be(cx, value, (-1, 255)) {
            let message = format!(
                "The character that is classified is {} but should be between -1 and 255",
                describe(cx, value)
            );
            cx.report(Defect::new(LIBRARY_ARGUMENTS.name, message).because_of_number(index, value));
        }
    }
}

fn as_set((low, high): (i64, i64)) -> IntegerSet {
    match high {
        i64::MAX => IntegerSet::at_least(low.into()),
        _ => IntegerSet::between(low.into(), high.into()),
    }
}

fn may_be(cx: &Context, value: Value, range: (i64, i64)) -> bool {
    !cx.possible(value).intersect(&as_set(range)).is_empty()
}

fn describe(cx: &Context, value: Value) -> String {
    match cx.bounds(value) {
        (least, most) if least == most => least.to_string(),
        (_, ..0) => "negative".to_owned(),
        _ => "out of range".to_owned(),
    }
}

fn check_range(cx: &mut Context, call: &CallEvent, index: usize, model: &ArgumentModel) {
    let (value, argument) = (call.arguments[index], call.call.arguments[index]);
    let is_excluded = |role: &Role| {
        matches!(*role, Role::Excludes(low, high)
            if cx.possible(value).intersect(&as_set((low, high)).complement()).is_empty())
    };
    let fault = match model.valid {
        _ if value == Value::UNDEFINED => return,
        Some(range @ (low, high)) if !may_be(cx, value, range) => match high >= i32::MAX.into() {
            true => format!(" but should be at least {low}"),
            false => format!(" but should be between {low} and {high}"),
        },
        _ if model.roles.iter().any(is_excluded) => ", which is not allowed".to_owned(),
        _ => return,
    };
    let (position, name, actual) = (call.ordinal(index), &call.function.name, describe(cx, value));
    let message = format!("The {position} argument to '{name}' is {actual}{fault}");
    let defect = Defect::new(LIBRARY_ARGUMENTS.name, message).about(value).at(argument.span);
    cx.report(defect.because_of_number(argument.value, value));
}

fn check_writable(cx: &mut Context, call: &CallEvent, index: usize, model: &ArgumentModel) {
    let (value, argument) = (call.arguments[index], call.call.arguments[index]);
    let certain = model.effects - model.conditional;
    let is_literal = matches!(cx.region(value), Region::Global(it) if it.flags.contains(GlobalFlags::STRING_LITERAL));
    let is_text_changed = certain.contains(Effects::NONNULL) || !model.roles.is_empty();
    if !is_literal || !is_text_changed || certain & Effects::ANYTHING != Effects::WRITES {
        return;
    }
    if model.size.and_then(|size| cx.amount(call, size)).is_none_or(|it| cx.truth(it) == Some(true))
    {
        let (position, name) = (call.ordinal(index), &call.function.name);
        let message =
            format!("The {position} argument to '{name}' is a string literal, but is written to");
        let defect = Defect::new(UNIX_API.name, message).at(argument.span).with_cwe(758);
        cx.report(defect.because_of(argument.value));
    }
}

fn check_mode(cx: &mut Context, call: &CallEvent) -> Option<()> {
    let name = call
        .library_name()
        .filter(|it| matches!(*it, "open" | "open64" | "openat" | "openat64"))?;
    let last = call.arguments.len().checked_sub(1)?;
    if !cx.program().is_linux || call.arguments.len() != call.model.arguments.len() {
        return None;
    }
    let (flags, mask) = (call.arguments[last], cx.integer(CREATES_FILE));
    let creates = cx.binary(cvet_ir::BinaryOperator::And, flags, mask, cvet_ir::Scalar::INT);
    if cx.truth(creates)? {
        let message = format!("'{name}' is called with O_CREAT, but with no mode for the new file");
        cx.report(Defect::new(UNIX_API.name, message).with_cwe(685).about(flags));
    }
    Some(())
}

/// The `c` of `(*__ctype_b_loc())[c]`, which is what glibc's `isalpha(c)` expands to.
fn character_index(cx: &Context, address: Operand) -> Option<Operand> {
    let Operation::Element { base, index, .. } = cx.definition(address)?.operation else {
        return None;
    };
    let Operation::Load { address, .. } = cx.definition(base)?.operation else { return None };
    let Operation::Call(call) = &cx.definition(address)?.operation else { return None };
    let Callee::Direct(callee) = call.callee else { return None };
    (&*cx.program().functions[callee].name == "__ctype_b_loc").then_some(index)
}
