//! Pointers to text that come from other sources than a string: `what()` of an exception, `c_str()`
//! of a path, and the C functions that search a string's buffer.

use cvet_ir::{Function, FunctionKind};

use super::buffers::kill;
use super::elements::{self, Cause};
use crate::execution::{CallEvent, Context, Fact, Region};
use crate::models::Returns;
use crate::solver::Value;

/// The text that the subject, an object, gave out.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
struct Lent(Value);

impl Fact for Lent {
    fn values(&self) -> Vec<Value> {
        vec![self.0]
    }

    fn is_hazard(&self) -> bool {
        false
    }
}

pub(super) fn is_search(function: &Function) -> bool {
    const SEARCHES: [&str; 5] = ["strchr", "strrchr", "strstr", "strpbrk", "memchr"];
    crate::models::library_name(function).is_some_and(|name| SEARCHES.contains(&name))
}

pub(super) fn note_search(cx: &mut Context, call: &CallEvent) {
    if let (Returns::Within(index), Some(found)) = (call.model.returns, cx.result())
        && let Some(buffer) = call.argument(index).map(|text| cx.base(text))
        && matches!(cx.region(buffer), Region::Unknown)
        && cx.base(found) != buffer
    {
        super::loans::bind(cx, found, &[buffer]);
    }
}

pub(super) fn after_member(cx: &mut Context, call: &CallEvent) {
    let function = call.function;
    let lends =
        &*function.name == "what" || &*function.qualified_name == "std::filesystem::path::c_str";
    if let (true, Some(object), Some(text)) = (lends, call.argument(0), cx.result()) {
        cx.note_source(text, "Pointer to the object's own text obtained here");
        cx.set(object, Lent(text));
    }
}

pub(super) fn before_member(cx: &mut Context, call: &CallEvent) {
    if let (FunctionKind::Destructor, Some(object)) = (call.function.kind, call.argument(0)) {
        end_text(cx, object, "call to destructor");
    }
}

fn end_text(cx: &mut Context, object: Value, action: &str) {
    if let Some(Lent(text)) = cx.remove(object) {
        kill(cx, text, format!("Text deallocated by {action}"));
    }
}

/// The end of a handler, which destroys the exception.
pub(super) fn end_catch(cx: &mut Context, call: &CallEvent) -> bool {
    const ACTION: &str = "the end of the handler";
    let (exception, ty) = (call.arguments[0], call.function.parameters[0].ty);
    end_text(cx, exception, ACTION);
    elements::destroy(cx, exception, ty, Cause::new(&|| ACTION.to_owned()));
    true
}
