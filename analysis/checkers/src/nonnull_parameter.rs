use cvet_engine::models::Effects;
use cvet_engine::{CallEvent, Checker, Context, Defect, Events};
use cvet_ir::Passing;

use crate::{CheckerInfo, Implementation};

pub(crate) const NONNULL_PARAMETER: CheckerInfo = CheckerInfo {
    name: "core.NonNullParamChecker",
    summary: "A null pointer is passed where it is not allowed.",
    description: "The parameter has the `nonnull` attribute, is a reference, or belongs to a library \
        function that reads or writes through it. A null pointer with a length of zero, as in \
        `memcpy(to, NULL, 0)`, is not reported.",
    bad: "
#include <string.h>
size_t length(const char *text) {
  if (!text)
    return strlen(text);
  return 0;
}",
    good: "
#include <string.h>
size_t length(const char *text) {
  return text ? strlen(text) : 0;
}",
    cwe: Some(476),
    implementation: Implementation::Path(|_| Ok(Box::new(NonNullParameter))),
    ..CheckerInfo::BASE
};

struct NonNullParameter;

impl Checker for NonNullParameter {
    fn events(&self) -> Events {
        Events::CALL
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        for (index, (argument, &value)) in
            call.call.arguments.iter().zip(call.arguments).enumerate()
        {
            let model = call.model.argument(index);
            let is_reference = matches!(
                argument.passing,
                Passing::Reference | Passing::ConstReference | Passing::RvalueReference
            );
            let is_required = is_reference
                || call
                    .function
                    .parameters
                    .get(index)
                    .is_some_and(|parameter| parameter.is_nonnull)
                || model.is_some_and(|model| model.effects.contains(Effects::NONNULL));
            if !is_required || !cx.type_of(argument.value).is_pointer() {
                continue;
            }
            let size = model.and_then(|model| model.size).and_then(|size| cx.amount(call, size));
            let is_used = size.map_or(Some(true), |size| cx.truth(size));
            if cx.is_null(value) && is_used != Some(false) {
                let (position, name) = (call.ordinal(index), &call.function.name);
                let message = format!(
                    "Null pointer passed as the {position} argument of '{name}', which must not be null"
                );
                let defect = Defect::new(NONNULL_PARAMETER.name, message).at(argument.span);
                return cx.report_fatal(defect.because_of(argument.value).about(value));
            }
            if is_used == Some(true) {
                cx.assume(value, true);
            }
        }
    }
}
