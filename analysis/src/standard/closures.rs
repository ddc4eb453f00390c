//! `std::function`, as far as the variables that its lambda captured by reference.

use super::objects::{self, MemberCall, absorb, pointer_in, set_pointer};
use super::{Class, DANGLING_CAPTURE, class_of};
use crate::engine::{Context, Defect, Fact, Region};
use crate::ir::{FunctionKind, Local, TypeId};
use crate::solver::Value;

/// The addresses of locals that a target holds. The subject is the function's first word.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct Captures(Vec<Value>);

impl Fact for Captures {
    fn values(&self) -> Vec<Value> {
        self.0.clone()
    }
}

fn captures(cx: &mut Context, function: Value) -> Vec<Value> {
    let target = pointer_in(cx, function);
    cx.get::<Captures>(target).map(|captures| captures.0).unwrap_or_default()
}

fn describe(local: &Local) -> String {
    local.name.as_ref().map_or("a temporary".to_owned(), |name| format!("local variable '{name}'"))
}

pub(super) fn member(cx: &mut Context, member: &MemberCall) -> bool {
    let program = cx.program();
    match (member.name, member.parameters) {
        _ if member.kind == FunctionKind::Destructor => objects::forget(cx, member.this, member.ty),
        ("operator()", _) => {
            for address in captures(cx, member.this) {
                match cx.region(address) {
                    Region::Stack { local, is_alive: false, .. } => {
                        let message = format!(
                            "Called lambda holds a dangling reference to {}",
                            describe(local)
                        );
                        let target = pointer_in(cx, member.this);
                        cx.report_fatal(
                            Defect::new(DANGLING_CAPTURE, message).about(target).about(address),
                        );
                    }
                    _ => cx.invalidate_deeply(address, None),
                }
            }
            return false;
        }
        (name, [source]) if member.is_constructor() || name == "operator=" => {
            let mut captured = match class_of(program, source.ty) {
                Some(Class::Function) => captures(cx, member.arguments[0]),
                _ if objects::is_object(source.passing) => {
                    objects::stored_values(cx, member.arguments[0], program.types[source.ty].size)
                }
                _ => Vec::new(),
            };
            captured.retain(|&value| matches!(cx.region(value), Region::Stack { .. }));
            absorb(cx, member.arguments, member.parameters);
            objects::forget(cx, member.this, member.ty);
            if !captured.is_empty() {
                let target = objects::fresh_pointer(cx);
                set_pointer(cx, member.this, target);
                cx.set(target, Captures(captured));
                cx.note(target, "Lambda that refers to a local variable is stored here");
            }
            cx.set_result(member.this);
        }
        _ => return false,
    }
    true
}

/// Unknown code that is given the function may call it, and so change what it captured.
pub(super) fn expose_captures(cx: &mut Context, values: &[Value]) {
    for &value in values {
        for address in cx.remove::<Captures>(value).map(|captures| captures.0).unwrap_or_default() {
            objects::publish(cx, address);
        }
    }
}

pub(super) fn check_returned(cx: &mut Context, object: Value, ty: TypeId) {
    if class_of(cx.program(), ty) != Some(Class::Function) {
        return;
    }
    for address in captures(cx, object) {
        if let Region::Stack { local, depth, is_alive } = cx.region(address)
            && (depth == cx.depth() || !is_alive)
        {
            let message =
                format!("Returned lambda holds a dangling reference to {}", describe(local));
            let target = pointer_in(cx, object);
            return cx.report_fatal(Defect::new(DANGLING_CAPTURE, message).about(target));
        }
    }
}
