//! Null pointers that are given to a string as its text.

use cvet_engine::standard::{Class, class_of, is_standard};
use cvet_engine::{CallEvent, Checker, Context, Defect, Events};
use cvet_ir::{Function, Passing, Program};

use crate::{CheckerInfo, Implementation};

pub(crate) const NULL_STRING: CheckerInfo = CheckerInfo {
    name: "cplusplus.StringChecker",
    summary: "A string is made from a null pointer.",
    description: "A null pointer is passed as the text to a constructor of `std::basic_string` or \
        `std::basic_string_view`, to a member such as `append`, or to an operator such as `==`. A null \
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
    let mut texts = (usize::from(function.class.is_some())..function.parameters.len())
        .filter(|&it| function.parameters[it].passing == Passing::ConstPointer);
    texts.next().filter(|_| texts.next().is_none())
}

impl Checker for NullString {
    fn events(&self) -> Events {
        Events::CALL
    }

    fn wants_calls_of(&self, program: &Program, function: &Function) -> bool {
        // Other libraries' strings take null for an empty text.
        let is_string = |ty| {
            matches!(class_of(program, ty), Some(Class::String | Class::StringView))
                && program.types[ty].behaves_like.is_none()
        };
        let is_operator = function.class.is_none()
            && is_standard(function)
            && function.name.starts_with("operator");
        (function.class.is_some_and(is_string)
            || is_operator && function.parameters.iter().any(|it| is_string(it.ty)))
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
