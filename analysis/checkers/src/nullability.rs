//! Holds code to what `_Nonnull` and `_Nullable` say of parameters and results.

use cvet_engine::solver::Value;
use cvet_engine::{CallEvent, Checker, Context, Defect, Events, Fact, MemoryAccess};
use cvet_ir::{Function, Nullability, Operand, Program};

use crate::{CheckerInfo, Implementation, Profile};

pub(crate) const NULL_PASSED: CheckerInfo = CheckerInfo {
    name: "nullability.NullPassedToNonnull",
    summary: "A null pointer is passed to a _Nonnull parameter.",
    description: "The pointer is null on this path. Inside the function, such a parameter is taken not \
        to be null.",
    bad: "
void greet(const char *_Nonnull name);
void greet_guest() { greet(0); }",
    good: "
void greet(const char *_Nonnull name);
void greet_guest() { greet(\"guest\"); }",
    cwe: Some(476),
    is_cpp: true,
    implementation: Implementation::Path(|_| Ok(Box::new(Annotations))),
    ..CheckerInfo::BASE
};

pub(crate) const NULL_RETURNED: CheckerInfo = CheckerInfo {
    name: "nullability.NullReturnedFromNonnull",
    summary: "A function with a _Nonnull result returns null.",
    description: "Its callers take the result not to be null.",
    bad: "
const char *_Nonnull sign(int number) { return number < 0 ? \"-\" : 0; }",
    good: "
const char *_Nonnull sign(int number) { return number < 0 ? \"-\" : \"\"; }",
    cwe: Some(476),
    is_cpp: true,
    dependencies: &[NULL_PASSED.name],
    ..CheckerInfo::BASE
};

pub(crate) const NULLABLE_DEREFERENCED: CheckerInfo = CheckerInfo {
    name: "nullability.NullableDereferenced",
    summary: "A _Nullable pointer is dereferenced without a test.",
    description: "The pointer is a parameter or the result of a call, and nothing on the path shows \
        that it is not null.",
    bad: "
int count(const int *_Nullable known) { return *known; }",
    good: "
int count(const int *_Nullable known) { return known ? *known : 0; }",
    cwe: Some(476),
    is_cpp: true,
    profile: Profile::Sensitive,
    dependencies: &[NULL_PASSED.name],
    ..CheckerInfo::BASE
};

pub(crate) const NULLABLE_PASSED: CheckerInfo = CheckerInfo {
    name: "nullability.NullablePassedToNonnull",
    summary: "A _Nullable pointer is passed to a _Nonnull parameter without a test.",
    description: "The pointer is a parameter or the result of a call, and nothing on the path shows \
        that it is not null.",
    bad: "
void greet(const char *_Nonnull name);
void welcome(const char *_Nullable name) { greet(name); }",
    good: "
void greet(const char *_Nonnull name);
void welcome(const char *_Nullable name) { greet(name ? name : \"guest\"); }",
    cwe: Some(476),
    is_cpp: true,
    profile: Profile::Sensitive,
    dependencies: &[NULL_PASSED.name],
    ..CheckerInfo::BASE
};

pub(crate) const NULLABLE_RETURNED: CheckerInfo = CheckerInfo {
    name: "nullability.NullableReturnedFromNonnull",
    summary: "A function with a _Nonnull result returns a _Nullable pointer without a test.",
    description: "The pointer is a parameter or the result of a call, and nothing on the path shows \
        that it is not null.",
    bad: "
const char *_Nonnull shown(const char *_Nullable name) { return name; }",
    good: "
const char *_Nonnull shown(const char *_Nullable name) { return name ? name : \"guest\"; }",
    cwe: Some(476),
    is_cpp: true,
    profile: Profile::Sensitive,
    dependencies: &[NULL_PASSED.name],
    ..CheckerInfo::BASE
};

struct Annotations;

/// The subject is a pointer that was declared `_Nullable` where it came from.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Nullable;

impl Fact for Nullable {
    fn is_hazard(&self) -> bool {
        false
    }
}

fn mark(cx: &mut Context, pointer: Value, note: String) {
    if cx.truth(pointer).is_none() {
        cx.set(cx.base(pointer), Nullable);
        cx.note(pointer, note);
    }
}

/// Whether the pointer may still be null, as declared. The answer is yes only once.
fn take_untested(cx: &mut Context, pointer: Value) -> bool {
    cx.remove::<Nullable>(cx.base(pointer)).is_some() && cx.truth(pointer).is_none()
}

fn result_nullability(function: &Function) -> Option<Nullability> {
    function.result.as_ref()?.nullability
}

impl Checker for Annotations {
    fn events(&self) -> Events {
        Events::BEGIN_FUNCTION | Events::ACCESS | Events::CALL | Events::END_FUNCTION
    }

    fn wants_calls_of(&self, _: &Program, function: &Function) -> bool {
        function.parameters.iter().chain(&function.result).any(|it| it.nullability.is_some())
    }

    /// Only where the path starts: a caller may know its argument not to be null.
    fn begin_function(&self, cx: &mut Context) {
        for (parameter, &slot) in cx.function().parameters.iter().zip(&cx.body().parameters) {
            if parameter.nullability == Some(Nullability::Nullable) && cx.depth() == 0 {
                let (pointer, name) = (cx.value(Operand::Slot(slot)), parameter.name.as_deref());
                mark(
                    cx,
                    pointer,
                    format!("'{}' is declared '_Nullable'", name.unwrap_or_default()),
                );
            }
        }
    }

    fn access(&self, cx: &mut Context, access: &MemoryAccess) {
        if access.call.is_none() && take_untested(cx, access.address) {
            let defect =
                Defect::new(NULLABLE_DEREFERENCED.name, "Nullable pointer is dereferenced");
            cx.report(defect.at(access.span).about(access.address));
        }
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        let given = call.call.arguments.iter().zip(call.arguments);
        for (index, ((argument, &value), parameter)) in
            given.zip(&call.function.parameters).enumerate()
        {
            if parameter.nullability != Some(Nullability::Nonnull) {
                continue;
            }
            let defect = |checker: &CheckerInfo, what: &str| {
                let (position, name) = (call.ordinal(index), &call.function.name);
                let message = format!(
                    "{what} pointer passed as the {position} argument of '{name}', which is declared '_Nonnull'"
                );
                Defect::new(checker.name, message).at(argument.span).about(value)
            };
            if cx.is_null(value) {
                return cx.report_fatal(defect(&NULL_PASSED, "Null").because_of(argument.value));
            } else if take_untested(cx, value) {
                cx.report(defect(&NULLABLE_PASSED, "Nullable"));
            }
        }
    }

    fn after_call(&self, cx: &mut Context, call: &CallEvent) {
        if let (Some(Nullability::Nullable), Some(result)) =
            (result_nullability(call.function), cx.result())
        {
            mark(
                cx,
                result,
                format!("The result of '{}' is declared '_Nullable'", call.function.name),
            );
        }
    }

    fn end_function(&self, cx: &mut Context, result: Option<Operand>) {
        let (Some(Nullability::Nonnull), Some(operand)) =
            (result_nullability(cx.function()), result)
        else {
            return;
        };
        let value = cx.value(operand);
        let message = |what| {
            format!("{what} pointer returned from a function whose result is declared '_Nonnull'")
        };
        if cx.is_null(value) {
            cx.report_fatal(
                Defect::new(NULL_RETURNED.name, message("Null")).because_of(operand).about(value),
            );
        } else if take_untested(cx, value) {
            cx.report(Defect::new(NULLABLE_RETURNED.name, message("Nullable")).about(value));
        }
    }
}
