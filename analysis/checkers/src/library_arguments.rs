use cvet_engine::solver::{IntegerSet, Value};
use cvet_engine::{CallEvent, Checker, Context, Defect, Events};
use cvet_reports::Severity;

use crate::{CheckerInfo, Implementation};

pub(crate) const LIBRARY_ARGUMENTS: CheckerInfo = CheckerInfo {
    name: "unix.StdCLibraryFunctions",
    summary: "Finds arguments of library functions that are outside the allowed range.",
    description: "The ranges come from the models of the C library and POSIX, and from those in \
        `cvet.toml`. An argument is reported if no value that the path allows is valid.",
    bad: "#include <unistd.h>\nvoid finish(int file) {\n  if (file < 0)\n    write(file, \"done\", 4);\n}\n",
    good: "#include <unistd.h>\nvoid finish(int file) {\n  if (file >= 0)\n    write(file, \"done\", 4);\n}\n",
    severity: Severity::Medium,
    cwe: Some(687),
    implementation: Implementation::Path(|_| Ok(Box::new(LibraryArguments))),
    ..CheckerInfo::BASE
};

struct LibraryArguments;

impl Checker for LibraryArguments {
    fn events(&self) -> Events {
        Events::CALL
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        for (index, (&value, model)) in call.arguments.iter().zip(&call.model.arguments).enumerate()
        {
            let Some((low, high)) = model.valid.filter(|_| value != Value::UNDEFINED) else {
                continue;
            };
            let possible = cx.possible(value);
            if !possible.intersect(&IntegerSet::between(low.into(), high.into())).is_empty() {
                continue;
            }
            let actual = match possible.bounds() {
                (least, most) if least == most => least.to_string(),
                (_, ..0) => "negative".to_owned(),
                _ => "out of range".to_owned(),
            };
            let allowed = if high >= i32::MAX.into() {
                format!("at least {low}")
            } else {
                format!("between {low} and {high}")
            };
            let (position, name) = (call.ordinal(index), &call.function.name);
            let message =
                format!("The {position} argument to '{name}' is {actual} but should be {allowed}");
            let mut defect = Defect::new(LIBRARY_ARGUMENTS.name, message).about(value);
            if let Some(argument) = call.call.arguments.get(index) {
                defect = defect.at(argument.span).because_of_number(argument.value, value);
            }
            cx.report(defect);
        }
    }
}
