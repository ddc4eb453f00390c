//! Simple and compound assignment.

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;

use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::names;
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(super) fn lower_assign(
        &mut self,
        operator: Option<syn::BinaryOperator>,
        left: &syn::Expr<'s>,
        right: &syn::Expr<'s>,
        span: Span,
    ) -> Res<ExprId> {
        let token = left.span.end;
        let operands = [self.lower_expr(left)?, self.lower_expr(right)?];
        match operator.map(names::binary_operator) {
            Some(operator) => self.build_compound_assign(operator, operands, token, span),
            None => self.build_binary_at(BinaryOperator::Assign, operands, token, span),
        }
    }

    pub(super) fn modifiable_type(&self, target: ExprId) -> Res<Type> {
        let Expr { ty, category, span, .. } = self.ast[target];
        if category != Category::LValue || ty == Type::UNRESOLVED {
            reject(span, Fault::NotAnLvalue)
        } else if ty.is_const() || ty.is_void() || self.ast.is_array(ty) || self.ast.is_function(ty)
        {
            reject(span, Fault::NotAssignable(ty))
        } else {
            Ok(ty)
        }
    }

    /// The result of a modification: the object in C++, and its new value in C.
    pub(super) fn assigned(&mut self, kind: ExprKind, ty: Type, span: Span) -> ExprId {
        if self.is_cxx() {
            self.lvalue(kind, ty, span)
        } else {
            self.prvalue(kind, ty.unqualified(), span)
        }
    }

    pub(super) fn build_assign(
        &mut self,
        left: ExprId,
        right: ExprId,
        operator_token: u32,
        span: Span,
    ) -> Res<ExprId> {
        let ty = self.modifiable_type(left)?;
        let right = self.copy_initialize(ty.unqualified(), right)?;
        let kind =
            ExprKind::Binary { operator: BinaryOperator::Assign, left, right, operator_token };
        Ok(self.assigned(kind, ty, span))
    }

    pub(super) fn build_compound_assign(
        &mut self,
        operator: BinaryOperator,
        mut operands: [ExprId; 2],
        operator_token: u32,
        span: Span,
    ) -> Res<ExprId> {
        let name = Operator::CompoundAssign(operator);
        if let Some(call) = self.overloaded_operator(name, &mut operands, operator_token, span)? {
            return Ok(call);
        }
        let [left, right] = operands;
        let ty = self.modifiable_type(left)?;
        let (old, right) = (self.rvalue(left)?, self.rvalue(right)?);
        let converted =
            self.builtin_operands(operator, old, right, Span::single(operator_token))?;
        let computation = converted.ty;
        let converts_back = self.ast.is_pointer(computation) == self.ast.is_pointer(ty)
            && !(self.is_cxx() && self.ast.enum_of(ty).is_some());
        if !converts_back && self.is_cxx() {
            return reject(span, Fault::InvalidOperands(ty, self.ast[right].ty));
        }
        let right = converted.right;
        let kind = ExprKind::CompoundAssign { operator, left, right, computation, operator_token };
        Ok(self.assigned(kind, ty, span))
    }
}
