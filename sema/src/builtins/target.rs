//! The thousands of builtins behind the processors' intrinsic headers, typed by one rule.
//!
//! They are opaque to the analysis, so only their result types matter. The headers cast, assign or
//! return nearly every result at once, so a call takes the type that it is converted to.

use cvet_frontend::builtins::Builtin;

use super::generic::BuiltinCall;
use crate::ast::*;
use crate::error::Res;
use crate::sema::Sema;

/// Parts of the names of those that take vectors and give a scalar.
const SCALAR_RESULTS: [&str; 7] =
    ["movmsk", "vec_ext", "comi", "test", "2si", "pcmpistri", "pcmpestri"];

impl Sema<'_> {
    pub(super) fn intrinsic_call(&mut self, call: BuiltinCall) -> Res<ExprId> {
        let arguments = self.argument_values(call)?;
        let name = self.ast.name_of(call.function);
        let is_scalar = SCALAR_RESULTS.iter().any(|part| name.contains(part));
        let mut types = arguments.iter().map(|&argument| self.ast[argument].ty.unqualified());
        let vector =
            types.find(|&ty| !is_scalar && matches!(self.ast.kind(ty), TypeKind::Vector { .. }));
        Ok(self.finish_builtin_call(call, arguments, vector.unwrap_or(Type::INT)))
    }

    /// If an expression is the call of a processor's builtin, gives it the type that is wanted.
    pub(crate) fn adapt_intrinsic_call(&mut self, mut expression: ExprId, wanted: Type) {
        let call = self.ast.ignore_parens(expression);
        let is_intrinsic_call = matches!(self.ast[call].kind, ExprKind::Call { .. })
            && self
                .ast
                .direct_callee(call)
                .and_then(|callee| self.ast[callee].name.identifier())
                .is_some_and(|name| {
                    Builtin::named(self.ast.text(name)) == Some(Builtin::Processor)
                });
        if !is_intrinsic_call
            || self.ast.record_of(wanted).is_some()
            || self.ast.is_reference(wanted)
        {
            return;
        }
        while let ExprKind::Paren(inner) | ExprKind::Unary { operand: inner, .. } =
            self.ast[expression].kind
        {
            self.ast[expression].ty = wanted.unqualified();
            expression = inner;
        }
        self.ast[expression].ty = wanted.unqualified();
    }
}
