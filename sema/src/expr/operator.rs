//! Operators on classes and enums: the calls and rewritings that overload resolution asks for.

use cvet_frontend::Span;

use super::access::Object;
use crate::ast::*;
use crate::error::Res;
use crate::fault::{Callable, Fault, reject};
use crate::overload::{Callee, Outcome};
use crate::sema::Sema;

impl Sema<'_> {
    /// `None` if the built-in operator applies, in which case class operands have been converted
    /// to what it takes.
    pub(super) fn overloaded_operator(
        &mut self,
        operator: Operator,
        operands: &mut [ExprId],
        operator_token: u32,
        span: Span,
    ) -> Res<Option<ExprId>> {
        use BinaryOperator::{And, BitAnd, Comma, Or};
        if !self.is_cxx() {
            return Ok(None);
        }
        let is_class =
            |sema: &Self, operand: ExprId| sema.ast.record_of(sema.ast[operand].ty).is_some();
        let outcome = self.choose_operator(operator, operands, span)?;
        let applies_to_classes = matches!(
            (operator, operands.len()),
            (Operator::Binary(Comma), _) | (Operator::Binary(BitAnd), 1)
        );
        if matches!(outcome, Outcome::NoViable)
            && (applies_to_classes || !operands.iter().any(|&operand| is_class(self, operand)))
        {
            return Ok(None);
        }
        let callable = Callable::Named(DeclName::Operator(operator));
        let best = outcome.candidate(callable, operands, Span::single(operator_token))?;
        match best.callee {
            Callee::Builtin(_)
                if matches!(operator, Operator::Not | Operator::Binary(And | Or)) => {}
            Callee::Builtin(parameters) => {
                for (operand, parameter) in operands.iter_mut().zip(parameters) {
                    if is_class(self, *operand) {
                        *operand = self.copy_initialize(parameter, *operand)?;
                    }
                }
            }
            Callee::Function(function) => {
                if best.is_reversed {
                    operands.reverse();
                }
                let call = self.build_operator_call(function, operands, operator_token, span)?;
                return match operator {
                    Operator::Binary(written) if best.is_rewritten => {
                        self.finish_rewriting(written, call, best.is_reversed).map(Some)
                    }
                    _ => Ok(Some(call)),
                };
            }
            Callee::Surrogate(ty) => return reject(span, Fault::InvalidOperand(ty)),
        }
        Ok(None)
    }

    /// Turns the result of `==` or `<=>` into that of the operator that was written.
    fn finish_rewriting(
        &mut self,
        written: BinaryOperator,
        call: ExprId,
        is_reversed: bool,
    ) -> Res<ExprId> {
        let Expr { ty, span, .. } = self.ast[call];
        match written {
            BinaryOperator::Equal | BinaryOperator::NotEqual
                if !ty.is_bool() && self.context.is_substituting =>
            {
                reject(span, Fault::NoConversion(call, Type::BOOL))
            }
            BinaryOperator::Equal => Ok(call),
            BinaryOperator::NotEqual => self.build_unary(UnaryOperator::Not, call, span),
            _ => {
                let zero = self.build_integer(0, Type::INT, span);
                let (left, right) = if is_reversed { (zero, call) } else { (call, zero) };
                self.nested(span, |sema| sema.build_binary(written, left, right, span))
            }
        }
    }

    pub(super) fn build_operator_call(
        &mut self,
        function: DeclId,
        operands: &[ExprId],
        operator_token: u32,
        span: Span,
    ) -> Res<ExprId> {
        let (DeclName::Operator(operator), Some((&first, rest))) =
            (self.ast[function].name, operands.split_first())
        else {
            return reject(span, Fault::NotCallable(self.ast.type_of(function)));
        };
        self.mark_used(function, span)?;
        let is_member = self.ast.parent_record(function).is_some();
        let is_method = self.ast.function_flags(function).contains(FunctionFlags::METHOD);
        if is_member {
            self.check_access(function, self.ast.record_of(self.ast[first].ty), span)?;
        }
        if is_member && !is_method && !self.takes_explicit_object(function) {
            let callee = self.access_static(
                Object { expr: first, is_arrow: false },
                function,
                self.ast[first].span,
            )?;
            return self.call_named(callee, function, rest, span);
        }
        let arguments = if is_method {
            let object = self.method_object(Object { expr: first, is_arrow: false }, function)?;
            std::iter::once(object).chain(self.arguments_for(function, rest, span)?).collect()
        } else {
            self.arguments_for(function, operands, span)?.into()
        };
        let call = ExprKind::OperatorCall { operator, function, arguments, operator_token };
        self.call_result(call, function, span)
    }
}
