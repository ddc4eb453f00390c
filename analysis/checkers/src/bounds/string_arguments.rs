//! Checks that what a library function reads as a string is one.

use cvet_engine::models::Effects;
use cvet_engine::solver::Value;
use cvet_engine::{CallEvent, Context, Defect, Fact};
use cvet_frontend::format_string::{Dialect, Length};

use super::length::{Scan, scan};
use super::overrun::object_name;
use super::strings::{NOT_NULL_TERMINATED, UNINITIALIZED_READ};
use crate::nonnull_parameter::NONNULL_PARAMETER;

/// The subject is an object that holds some text, and after that only bytes that were never set.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct LacksTerminator;

impl Fact for LacksTerminator {
    const DESCRIBES_CONTENTS: bool = true;
}

pub(super) fn check(cx: &mut Context, call: &CallEvent, name: &str) {
    for (index, model) in call.model.arguments.iter().take(call.arguments.len()).enumerate() {
        let character =
            call.function.parameters.get(index).map(|it| cx.program().types[it.ty].size);
        let is_narrow =
            character.map_or(!name.contains("wcs"), |size| size.is_none_or(|it| it == 1));
        if model.effects.contains(Effects::STRING) && model.size.is_none() && is_narrow {
            check_string(cx, call, name, index);
        }
    }
    let Some((format, _, first)) = cx.format_of(call, Dialect::Printf) else { return };
    // With a precision, the array needs no terminator, and may be empty.
    let strings = (format.conversions.iter())
        .filter(|it| (it.specifier, it.length, it.has_precision) == (b's', Length::None, false));
    for index in strings.filter_map(|it| Some(first + it.argument?)) {
        let (Some(string), Some(argument)) = (call.argument(index), call.call.arguments.get(index))
        else {
            continue;
        };
        if !cx.type_of(argument.value).is_pointer() {
            continue;
        }
        if cx.is_null(string) {
            let position = call.ordinal(index);
            let message = format!(
                "Null pointer passed as the {position} argument of '{name}', which prints it with '%s'"
            );
            let defect = Defect::new(NONNULL_PARAMETER.name, message).at(argument.span);
            cx.report(defect.because_of(argument.value).about(string));
        }
        check_string(cx, call, name, index);
    }
}

fn check_string(cx: &mut Context, call: &CallEvent, name: &str, index: usize) {
    let string = call.arguments[index];
    let unterminated =
        (NOT_NULL_TERMINATED.name, "is not terminated, so the read goes out of bounds");
    let (checker, fault) = match scan(cx, string) {
        Scan::Unterminated => unterminated,
        Scan::Uninitialized(0) => (UNINITIALIZED_READ.name, "is uninitialized"),
        Scan::Uninitialized(_) => {
            (UNINITIALIZED_READ.name, "runs into uninitialized bytes before any terminator")
        }
        Scan::Unknown if cx.remove::<LacksTerminator>(cx.base(string)).is_some() => unterminated,
        Scan::Text(_) | Scan::Unknown => return,
    };
    let message = format!("The string in {} that '{name}' reads {fault}", object_name(cx, string));
    cx.report(Defect::new(checker, message).at(call.call.arguments[index].span).about(string));
}

/// Whether the object that the pointer points to has never been written.
pub(super) fn is_blank(cx: &mut Context, pointer: Value) -> bool {
    let size = cx.extent(pointer).and_then(|size| u64::try_from(cx.constant(size)?).ok());
    cx.offset(pointer) == Value::ZERO && size.is_some_and(|size| cx.is_uninitialized(pointer, size))
}
