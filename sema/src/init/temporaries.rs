//! Temporary objects: their materialisation and the extension of their lives ([class.temporary]).

use std::sync::Arc;

use crate::ast::*;
use crate::error::Res;
use crate::sema::Sema;

impl Sema<'_> {
    /// Makes an xvalue of a prvalue, and leaves a glvalue as it is.
    pub(crate) fn materialize(&mut self, value: ExprId) -> Res<ExprId> {
        let Expr { ty, category, span, .. } = self.ast[value];
        if category != Category::PrValue {
            return Ok(value);
        }
        if self.ast.record_of(ty).is_some() {
            self.require_complete(ty, span)?;
        }
        self.use_destructor_of(ty, span)?;
        let temporary = ExprKind::MaterializeTemporary { value, extended_by: None };
        Ok(self.ast.add_expr(temporary, ty, Category::XValue, span))
    }

    /// Lets the temporaries that `variable` or its reference members bind to live as long as it.
    pub(crate) fn extend_temporaries(&mut self, initializer: ExprId, variable: DeclId) {
        let mut pending = vec![initializer];
        while let Some(expr) = pending.pop() {
            if let ExprKind::MaterializeTemporary { extended_by, .. } = &mut self.ast[expr].kind {
                *extended_by = Some(variable);
            }
            self.push_extended_operands(expr, &mut pending);
        }
    }

    /// Lets every temporary of a range's initialiser live as long as the loop, as C++23 does.
    pub(crate) fn extend_all_temporaries(&mut self, initializer: ExprId, variable: DeclId) {
        let mut pending = vec![Node::Expr(initializer)];
        while let Some(node) = pending.pop() {
            let Node::Expr(expr) = node else { continue };
            match &mut self.ast[expr].kind {
                ExprKind::MaterializeTemporary { extended_by, .. } => *extended_by = Some(variable),
                // Other uses share these.
                ExprKind::DefaultArgument(_) | ExprKind::DefaultInit(_) => continue,
                _ => {}
            }
            pending.extend(self.ast.children(expr));
        }
    }

    fn push_extended_operands(&self, expr: ExprId, pending: &mut Vec<ExprId>) {
        use CastKind::{BaseToDerived, DerivedToBase, LValueBitCast, NoOp};
        match self.ast[expr].kind {
            ExprKind::MaterializeTemporary { value: inner, .. }
            | ExprKind::Paren(inner)
            | ExprKind::StdInitializerList(inner)
            | ExprKind::Binary { operator: BinaryOperator::Comma, right: inner, .. }
            | ExprKind::Binary { operator: BinaryOperator::MemberPointer, left: inner, .. }
            | ExprKind::Cast {
                kind: NoOp | DerivedToBase | BaseToDerived | LValueBitCast,
                operand: inner,
                ..
            } => pending.push(inner),
            ExprKind::Member { base, member, is_arrow: false, .. }
                if self.ast.field(member).is_some_and(|f| !self.ast.is_reference(f.ty)) =>
            {
                pending.push(base);
            }
            ExprKind::Subscript { base, .. } => {
                if let ExprKind::Cast { kind: CastKind::ArrayToPointerDecay, operand, .. } =
                    self.ast[base].kind
                {
                    pending.push(operand);
                }
            }
            ExprKind::Conditional { then, otherwise, .. } => pending.extend([then, otherwise]),
            ExprKind::InitList(ref list) => {
                pending.extend(Arc::as_ref(list).elements.iter().map(|&(_, value)| value));
            }
            _ => {}
        }
    }
}
