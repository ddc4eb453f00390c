//! Calls of the atomic builtins, whose types follow from the object that they work on.

use cvet_frontend::builtins::AtomicShape;

use super::generic::BuiltinCall;
use crate::ast::*;
use crate::error::Res;
use crate::sema::Sema;

impl Sema<'_> {
    pub(super) fn atomic_call(&mut self, call: BuiltinCall, shape: AtomicShape) -> Res<ExprId> {
        if call.arguments.len() < shape.argument_count {
            return call.refuse("too few arguments for");
        }
        let mut arguments = self.argument_values(call)?;
        let result = shape.result.map(crate::decl::builtin);
        if let (Some(result), []) = (result, shape.values) {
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
        Ok(self.finish_builtin_call(call, arguments, result.unwrap_or(object)))
    }
}
