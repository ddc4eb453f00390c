//! The candidates for an operator: member, non-member, rewritten and built-in ([over.match.oper]).

use cvet_frontend::{Span, Standard};

use super::candidates::{Call, CandidateSet, Outcome, Rules};
use crate::ast::{BinaryOperator, DeclName, ExprId, Operator};
use crate::error::Res;
use crate::names::Found;
use crate::sema::Sema;

/// The operator that C++20 also tries in place of a comparison.
fn rewritten_form(operator: Operator) -> Option<BinaryOperator> {
    use BinaryOperator::*;
    match operator {
        Operator::Binary(Equal | NotEqual) => Some(Equal),
        Operator::Binary(Less | Greater | LessEqual | GreaterEqual | ThreeWay) => Some(ThreeWay),
        _ => None,
    }
}

impl Sema<'_> {
    /// A postfix operator has its dummy `int` as a second operand. `NoViable` leaves the operands
    /// to the built-in operator as they are.
    pub(crate) fn choose_operator(
        &mut self,
        operator: Operator,
        operands: &[ExprId],
        span: Span,
    ) -> Res<Outcome> {
        let has_class = operands.iter().any(|&e| self.ast.record_of(self.ast[e].ty).is_some());
        if !has_class && operands.iter().all(|&e| self.ast.enum_of(self.ast[e].ty).is_none()) {
            return Ok(Outcome::NoViable);
        }
        let mut set = CandidateSet::default();
        let rules = Rules { needs_enum_parameter: !has_class, ..Rules::default() };
        self.add_declared_operators(&mut set, operator, operands, rules, span)?;
        if self.at_least(Standard::Cxx20)
            && let (Some(form), &[left, right]) = (rewritten_form(operator), operands)
        {
            let (form, rules) = (Operator::Binary(form), Rules { is_rewritten: true, ..rules });
            if form != operator {
                self.add_declared_operators(&mut set, form, operands, rules, span)?;
            }
            let rules = Rules { is_reversed: true, ..rules };
            self.add_declared_operators(&mut set, form, &[right, left], rules, span)?;
        }
        let may_be_built_in = match operator {
            Operator::Subscript => operands.len() == 2,
            _ => operator != Operator::CoAwait,
        };
        if may_be_built_in && (has_class || !set.is_empty()) {
            self.add_builtin_operators(&mut set, operator, operands);
        }
        Ok(self.best_candidate(set))
    }

    fn add_declared_operators(
        &mut self,
        set: &mut CandidateSet,
        operator: Operator,
        operands: &[ExprId],
        rules: Rules,
        span: Span,
    ) -> Res<()> {
        self.add_member_operators(set, operator, operands, rules, span)?;
        let is_member_only = matches!(
            operator,
            Operator::Binary(BinaryOperator::Assign) | Operator::Subscript | Operator::Arrow
        );
        if !is_member_only {
            let name = DeclName::Operator(operator);
            let mut functions = self.lookup_non_member(name, span.start);
            self.lookup_associated(name, operands, &mut functions);
            self.add_functions(set, &functions, &Call { rules, ..Call::new(operands) });
        }
        Ok(())
    }

    pub(crate) fn add_member_operators(
        &mut self,
        set: &mut CandidateSet,
        operator: Operator,
        operands: &[ExprId],
        rules: Rules,
        span: Span,
    ) -> Res<()> {
        let Some((&first, arguments)) = operands.split_first() else { return Ok(()) };
        let object = self.source_of(first);
        let Some(class) = self.ast.record_of(object.ty) else { return Ok(()) };
        if self.has_visible_members(object.ty)
            && let Found::Functions(methods) =
                self.lookup_member(class, DeclName::Operator(operator), span)?
        {
            let call = Call { object: Some(object), rules, ..Call::new(arguments) };
            self.add_functions(set, &methods, &call);
        }
        Ok(())
    }

    /// Whether the class is complete or being defined.
    fn has_visible_members(&mut self, ty: crate::ast::Type) -> bool {
        self.complete(ty)
            || self
                .ast
                .record_of(ty)
                .and_then(|class| self.ast.record(class))
                .is_some_and(|record| record.completion != crate::ast::Completion::Declared)
    }
}
