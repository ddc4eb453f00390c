//! Null pointers that are given to a string as its text.

use cvet_engine::standard::{Class, class_of};
use cvet_engine::{CallEvent, Checker, Context, Defect, Events};
use cvet_ir::{Function, Passing, Program};

use crate::{CheckerInfo, Implementation};

pub(crate) const NULL_STRING: CheckerInfo = CheckerInfo {
    name: "cplusplus.StringChecker",
    summary: "A string is made from a null pointer.",
    description: "A null pointer is passed as the text to a constructor of `std::basic_string` or \
        `std::basic_string_view`, or to a member such as `operator=`, `append` or `compare`. A null \
        pointer with a length of zero is accepted.",
    bad: "
#include <string>

std::string title(bool known) {
  const char *text = known ? \"report\" : nullptr;
  return text;
}",
    good: "
#include <string>

std::string title(bool known) {
  const char *text = known ? \"report\" : \"\";
  return text;
}",
    cwe: Some(476),
    is_cpp: true,
    implementation: Implementation::Path(|_| Ok(Box::new(NullString))),
    ..CheckerInfo::BASE
};

struct NullString;

/// The position of the `const char *` that is the text. Two in a row are a range.
fn text_parameter(function: &Function) -> Option<usize> {
    let mut texts = (1..function.parameters.len())
        .filter(|&it| function.parameters[it].passing == Passing::ConstPointer);
    texts.next().filter(|_| texts.next().is_none())
}

impl Checker for NullString {
    fn events(&self) -> Events {
        Events::CALL
    }

    fn wants_calls_of(&self, program: &Program, function: &Function) -> bool {
        let class = function.class.and_then(|class| class_of(program, class));
        matches!(class, Some(Class::String | Class::StringView))
            && text_parameter(function).is_some()
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        let Some((index, text)) =
            text_parameter(call.function).and_then(|it| Some((it, call.argument(it)?)))
        else {
            return;
        };
        let has_length =
            call.function.parameters.get(index + 1).is_some_and(|it| it.passing == Passing::Value);
        if has_length
            && call.argument(index + 1).is_none_or(|length| cx.truth(length) != Some(true))
        {
            return;
        }
        if cx.is_null(text) {
            let argument = call.call.arguments[index];
            let defect = Defect::new(NULL_STRING.name, "The parameter must not be null");
            cx.report_fatal(defect.at(argument.span).because_of(argument.value));
        }
    }
}
