//! The conditional operator ([expr.cond]), and the selections that are made at compile time.

use cvet_frontend::Span;
use cvet_frontend::syntax as syn;

use crate::ast::*;
use crate::error::Res;
use crate::fault::{Fault, reject};
use crate::overload::{Callee, CandidateSet, Outcome, cv};
use crate::sema::Sema;

type Arms = [ExprId; 2];

impl<'s> Sema<'s> {
    pub(super) fn lower_conditional(
        &mut self,
        condition: &syn::Expr<'s>,
        then: Option<&syn::Expr<'s>>,
        otherwise: &syn::Expr<'s>,
        span: Span,
    ) -> Res<ExprId> {
        let mut tested = self.lower_expr(condition)?;
        let (common, then) = match then {
            Some(then) => (None, self.lower_expr(then)?),
            None => {
                let is_class = self.ast.record_of(self.ast[tested].ty).is_some();
                let common =
                    if is_class { self.materialize(tested)? } else { self.rvalue(tested)? };
                tested = self.wrap_operand(ExprKind::OpaqueValue(common), common, condition.span);
                (
                    Some(common),
                    self.wrap_operand(ExprKind::OpaqueValue(common), common, condition.span),
                )
            }
        };
        let otherwise = self.lower_expr(otherwise)?;
        let condition = match self.mask_type(self.ast[tested].ty) {
            Some(_) => self.rvalue(tested)?,
            None => self.condition(tested)?,
        };
        let arms = [self.resolve(then)?, self.resolve(otherwise)?];
        let [then, otherwise] = self.unify_arms(arms, span)?;
        let typical = if self.is_throw(then) { otherwise } else { then };
        let kind = match common {
            Some(common) => ExprKind::BinaryConditional { common, condition, then, otherwise },
            None => ExprKind::Conditional { condition, then, otherwise },
        };
        Ok(self.wrap_operand(kind, typical, span))
    }

    fn is_throw(&self, arm: ExprId) -> bool {
        matches!(self.ast[self.ast.ignore_parens(arm)].kind, ExprKind::Throw(_))
    }

    fn arm_types(&self, arms: Arms) -> [Type; 2] {
        arms.map(|arm| self.ast[arm].ty)
    }

    /// Gives both arms one type and category, except to a `throw`.
    fn unify_arms(&mut self, mut arms: Arms, span: Span) -> Res<Arms> {
        let [a, b] = self.arm_types(arms);
        if arms.iter().any(|&arm| self.is_throw(arm))
            || (a.is_void() && b.is_void() && self.is_cxx())
        {
            return Ok(arms);
        }
        if (a.is_void() || b.is_void()) && !self.is_cxx() {
            for arm in &mut arms {
                *arm = self.rvalue(*arm)?;
                if !self.ast[*arm].ty.is_void() {
                    *arm = self.implicit_cast(CastKind::ToVoid, *arm, Type::VOID);
                }
            }
            return Ok(arms);
        }
        if self.is_cxx() {
            arms = self.convert_one_arm(arms, span)?;
            let [first, second] = arms.map(|arm| (self.ast[arm].ty, self.ast[arm].category));
            if first == second && first.1 != Category::PrValue {
                return Ok(arms);
            }
            arms = self.convert_class_arms(arms, span)?;
        }
        let (left, right) = (self.rvalue(arms[0])?, self.rvalue(arms[1])?);
        let [a, b] = self.arm_types([left, right]);
        let are_arithmetic = self.ast.is_arithmetic(a) && self.ast.is_arithmetic(b);
        let (left, right) = if a.same_unqualified(b) && (self.is_cxx() || !are_arithmetic) {
            (left, right)
        } else if are_arithmetic {
            self.balance(left, right)?
        } else if self.is_pointer_like(a) || self.is_pointer_like(b) {
            self.balance_pointers(left, right)?
        } else if self.mask_type(a).is_some() || self.mask_type(b).is_some() {
            let operands = self.vector_operands(left, right, false)?;
            (operands.left, operands.right)
        } else {
            return reject(span, Fault::InvalidOperands(a, b));
        };
        Ok([left, right])
    }

    /// If exactly one arm can be made to match the other, converts it.
    fn convert_one_arm(&mut self, mut arms: Arms, span: Span) -> Res<Arms> {
        let [a, b] = self.arm_types(arms);
        let [first, second] = arms.map(|arm| self.ast[arm].category);
        let has_class = self.ast.record_of(a).is_some() || self.ast.record_of(b).is_some();
        let differ_in_qualifiers =
            first == second && first != Category::PrValue && a.same_unqualified(b);
        if a == b || !(has_class || differ_in_qualifiers) {
            return Ok(arms);
        }
        match (self.matching_target(arms[0], arms[1]), self.matching_target(arms[1], arms[0])) {
            (Some(_), Some(_)) => return reject(span, Fault::InvalidOperands(a, b)),
            (Some(target), None) => arms[0] = self.convert_arm(arms[0], target)?,
            (None, Some(target)) => arms[1] = self.convert_arm(arms[1], target)?,
            (None, None) => {}
        }
        Ok(arms)
    }

    fn convert_arm(&mut self, arm: ExprId, target: Type) -> Res<ExprId> {
        let converted = self.copy_initialize(target, arm)?;
        let (ty, category) = self.expression_type(target);
        if self.ast[converted].ty == ty {
            return Ok(converted);
        }
        Ok(self.implicit_glvalue_cast(CastKind::NoOp, converted, ty, category))
    }

    /// The type to which `arm` converts in order to match `other`.
    fn matching_target(&mut self, arm: ExprId, other: ExprId) -> Option<Type> {
        let (source, wanted) = (self.source_of(arm), self.source_of(other));
        if wanted.category != Category::PrValue {
            let reference = self.type_with_category(other);
            let keeps_category =
                (source.category == Category::LValue) == (wanted.category == Category::LValue);
            if self.binds_directly(arm, reference, keeps_category) {
                return Some(reference);
            }
        }
        if self.ast.record_of(source.ty).is_some() {
            if self.is_same_or_derived(source.ty, wanted.ty) {
                return cv(wanted.ty).contains(cv(source.ty)).then_some(wanted.ty);
            }
            if self.derives_from(wanted.ty, source.ty) {
                return None;
            }
        } else if self.ast.record_of(wanted.ty).is_none() {
            return None;
        }
        let target = match self.ast.record_of(wanted.ty) {
            Some(_) => wanted.ty,
            None => self.ast.types.decay(wanted.ty),
        };
        self.is_convertible(arm, target).then_some(target)
    }

    /// Makes prvalues of class arms: copies if they are of one class, and else scalars.
    fn convert_class_arms(&mut self, arms: Arms, span: Span) -> Res<Arms> {
        let [a, b] = self.arm_types(arms);
        if self.ast.record_of(a).is_none() && self.ast.record_of(b).is_none() {
            return Ok(arms);
        }
        let mut targets = [a, b];
        if !a.same_unqualified(b) {
            let mut set = CandidateSet::default();
            self.add_builtin_conditionals(&mut set, arms);
            match self.best_candidate(set) {
                Outcome::Best(best) if let Callee::Builtin(parameters) = best.callee => {
                    targets = parameters;
                }
                _ => return reject(span, Fault::InvalidOperands(a, b)),
            }
        }
        Ok([self.convert_arm(arms[0], targets[0])?, self.convert_arm(arms[1], targets[1])?])
    }

    pub(super) fn lower_generic(
        &mut self,
        controlling: &syn::Expr<'s>,
        associations: &[syn::GenericAssociation<'s>],
        span: Span,
    ) -> Res<ExprId> {
        let controlling = self.unevaluated(|sema| sema.lower_expr(controlling))?;
        let ty = self.ast.types.decay(self.ast[controlling].ty);
        let mut default = None;
        for association in associations {
            let Some(matched) = association.matched else {
                default = Some(&association.value);
                continue;
            };
            let matched = self.lower_operand_type(matched)?;
            if self.types_compatible(ty, matched) {
                return self.lower_selection(&association.value, span);
            }
        }
        match default {
            Some(value) => self.lower_selection(value, span),
            None => reject(span, Fault::NoGenericAssociation(ty)),
        }
    }

    fn lower_selection(&mut self, chosen: &syn::Expr<'s>, span: Span) -> Res<ExprId> {
        let chosen = self.lower_expr(chosen)?;
        let chosen = self.resolve(chosen)?;
        Ok(self.wrap_operand(ExprKind::Selection(chosen), chosen, span))
    }
}
