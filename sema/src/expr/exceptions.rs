//! `throw`, `noexcept`, and whether an expression is potentially throwing ([except.spec]).

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;

use crate::ast::*;
use crate::error::Res;
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(super) fn lower_throw(
        &mut self,
        operand: Option<&syn::Expr<'s>>,
        span: Span,
    ) -> Res<ExprId> {
        let mut thrown = None;
        if let Some(operand) = operand {
            let value = self.lower_expr(operand)?;
            let value = self.resolve(value)?;
            let ty = self.ast.types.decay(self.ast[value].ty);
            self.use_destructor_of(ty, span)?;
            // Moving is a last resort, as a handler in this function may still read the variable.
            let copy = self.copy_initialize(ty, value);
            thrown = Some(copy.or_else(|_| self.initialize_result(ty, value))?);
        }
        Ok(self.prvalue(ExprKind::Throw(thrown), Type::VOID, span))
    }

    pub(super) fn lower_noexcept(&mut self, operand: &syn::Expr<'s>, span: Span) -> Res<ExprId> {
        let operand = self.unevaluated(|sema| {
            let operand = sema.lower_expr(operand)?;
            sema.discard(operand)
        })?;
        let is_noexcept = !self.can_throw(operand);
        Ok(self.computed(is_noexcept.into(), ComputedFrom::Noexcept, Type::BOOL, span))
    }

    pub(crate) fn can_throw(&mut self, expr: ExprId) -> bool {
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            if self.throws_by_itself(expr) {
                return true;
            }
            match &self.ast[expr].kind {
                ExprKind::SizeOf { .. } | ExprKind::TypeId { .. } => {}
                ExprKind::DefaultArgument(inner) | ExprKind::DefaultInit(inner) => {
                    pending.push(*inner)
                }
                ExprKind::Lambda(lambda) => {
                    pending.extend(lambda.captures.iter().map(|capture| capture.initializer));
                }
                _ => pending.extend(self.ast.children(expr).into_iter().filter_map(|child| {
                    match child {
                        Node::Expr(child) => Some(child),
                        _ => None,
                    }
                })),
            }
        }
        false
    }

    fn throws_by_itself(&mut self, expr: ExprId) -> bool {
        if let Some(function) = self.ast.direct_callee(expr) {
            return !self.is_noexcept(function);
        }
        let Expr { ty, category, .. } = self.ast[expr];
        match self.ast[expr].kind {
            ExprKind::Throw(_) | ExprKind::StmtExpr(_) | ExprKind::Error => true,
            ExprKind::Call { callee, .. } | ExprKind::MemberCall { callee, .. } => {
                let callee = self.ast[callee].ty;
                let function = self.ast.pointee(callee).unwrap_or(callee);
                !self.ast.as_function_type(function).is_some_and(|function| function.is_noexcept)
            }
            ExprKind::Cast { kind: CastKind::Dynamic, .. } => category != Category::PrValue,
            ExprKind::MaterializeTemporary { .. } => self.destruction_can_throw(ty),
            ExprKind::New(ref new) => {
                let allocator = new.allocator;
                allocator.is_none_or(|allocator| !self.is_noexcept(allocator))
            }
            ExprKind::Delete { operand, .. } => {
                let object = self.ast.pointee(self.ast[operand].ty);
                object.is_some_and(|object| self.destruction_can_throw(object))
            }
            _ => false,
        }
    }

    fn destruction_can_throw(&mut self, ty: Type) -> bool {
        let class = self.ast.record_of(self.ast.innermost_element(ty));
        let destructor = class.and_then(|class| self.ast.record(class)?.destructor);
        destructor.is_some_and(|destructor| !self.is_noexcept(destructor))
    }
}
