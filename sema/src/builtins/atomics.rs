//! `__atomic_*` and `__sync_*`, whose types follow from the object that they work on.

use super::generic::BuiltinCall;
use crate::ast::*;
use crate::error::Res;
use crate::sema::Sema;

#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// `None` for the type of the object.
    result: Option<Type>,
    /// The arguments that are converted to the type of the object.
    values: &'static [usize],
    argument_count: usize,
}

const fn shaped(result: Option<Type>, values: &'static [usize], argument_count: usize) -> Shape {
    Shape { result, values, argument_count }
}

pub(super) fn shape(name: &str) -> Option<Shape> {
    const VOID: Option<Type> = Some(Type::VOID);
    const BOOL: Option<Type> = Some(Type::BOOL);
    let is_arithmetic = |name| matches!(name, "add" | "sub" | "and" | "or" | "xor" | "nand");
    let is_sync = name.starts_with("__sync_");
    let name = name.strip_prefix("__sync_").or(name.strip_prefix("__atomic_"))?;
    let sized =
        name.rsplit_once('_').filter(|(_, size)| matches!(*size, "1" | "2" | "4" | "8" | "16"));
    let name = sized.map_or(name, |(name, _)| name);
    if is_sync {
        let operation = name.strip_prefix("fetch_and_").or(name.strip_suffix("_and_fetch"));
        return Some(match name {
            "synchronize" => shaped(VOID, &[], 0),
            "lock_release" => shaped(VOID, &[], 1),
            "lock_test_and_set" => shaped(None, &[1], 2),
            "bool_compare_and_swap" => shaped(BOOL, &[1, 2], 3),
            "val_compare_and_swap" => shaped(None, &[1, 2], 3),
            _ if operation.is_some_and(is_arithmetic) => shaped(None, &[1], 2),
            _ => return None,
        });
    }
    let by_value = name.strip_suffix("_n").or(sized.map(|_| name));
    let operation = name.strip_prefix("fetch_").or(name.strip_suffix("_fetch"));
    Some(match (by_value, name) {
        (Some("load"), _) => shaped(None, &[], 2),
        (Some("store"), _) => shaped(VOID, &[1], 3),
        (Some("exchange"), _) => shaped(None, &[1], 3),
        (Some("compare_exchange"), _) => shaped(BOOL, &[2], 6),
        (_, "load" | "store") => shaped(VOID, &[], 3),
        (_, "exchange") => shaped(VOID, &[], 4),
        (_, "compare_exchange") => shaped(BOOL, &[], 6),
        (_, "test_and_set" | "always_lock_free" | "is_lock_free") => shaped(BOOL, &[], 2),
        (_, "clear") => shaped(VOID, &[], 2),
        (_, "thread_fence" | "signal_fence") => shaped(VOID, &[], 1),
        _ if operation.is_some_and(is_arithmetic) => shaped(None, &[1], 3),
        _ => return None,
    })
}

impl Sema<'_> {
    pub(super) fn atomic_call(&mut self, call: BuiltinCall, shape: Shape) -> Res<ExprId> {
        if call.arguments.len() < shape.argument_count {
            return call.refuse("too few arguments for");
        }
        let mut arguments = self.argument_values(call)?;
        if let (Some(result), []) = (shape.result, shape.values) {
            return Ok(self.finish_builtin_call(call, arguments, result));
        }
        let Some(object) = self.ast.pointee(self.ast[arguments[0]].ty).map(Type::unqualified)
        else {
            return call.refuse("a pointer must be passed to");
        };
        for &index in shape.values {
            // What does not convert stays, such as the number of bytes to add to a pointer.
            let is_offset =
                self.ast.is_pointer(object) && self.ast.is_integral(self.ast[arguments[index]].ty);
            if !is_offset && let Ok(converted) = self.copy_initialize(object, arguments[index]) {
                arguments[index] = converted;
            }
        }
        Ok(self.finish_builtin_call(call, arguments, shape.result.unwrap_or(object)))
    }
}
