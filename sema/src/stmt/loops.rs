//! Loops. A range-based `for` is spelled out as the standard defines it.

use cvet_frontend::syntax::{self as syn, StatementKind};
use cvet_frontend::{Span, Symbol, TokenKind, sym};

use super::Lowered;
use crate::ast::{
    ArrayLength, BinaryOperator, DeclId, DeclName, Duration, ExprId, Placeholder, RangeFor, StmtId,
    StmtKind, Type, TypeKind, UnaryOperator, Variable,
};
use crate::error::{Problem, Res, fail};
use crate::init::Init;
use crate::names::Found;
use crate::sema::Sema;

/// The hidden parts of a range-based `for`.
struct Walk {
    /// The range, its beginning and its end.
    variables: [DeclId; 3],
    condition: ExprId,
    step: ExprId,
    element: ExprId,
}

impl<'s> Sema<'s> {
    fn loop_body(&mut self, position: u32) -> Lowered {
        if let Some(body) = self.body() {
            body.loop_depth += 1;
        }
        let lowered = self.substatement(position);
        if let Some(body) = self.body() {
            body.loop_depth -= 1;
        }
        lowered
    }

    pub(super) fn while_statement(&mut self, condition: syn::Condition<'s>, head: Span) -> Lowered {
        self.in_block_scope(|sema| {
            let condition = sema.lower_condition(condition, Self::condition);
            let (body, end) = sema.loop_body(head.end);
            sema.add_statement(StmtKind::While { condition, body }, head.start, end)
        })
    }

    pub(super) fn do_statement(&mut self, head: Span) -> Res<Lowered> {
        let (body, position) = self.loop_body(head.end);
        let (tail, end) = self.parse_statement(position)?;
        let StatementKind::While(syn::Condition::Expression(condition)) = tail.kind else {
            return fail(tail.span, Problem::Invalid("expected 'while' after the body of 'do'"));
        };
        if self.parser.kind(end) != TokenKind::Semicolon {
            return fail(Span::single(end), Problem::Invalid("expected ';' after 'do ... while'"));
        }
        let condition = self.typed(condition, Self::condition);
        Ok(self.add_statement(StmtKind::Do { body, condition }, head.start, end + 1))
    }

    pub(super) fn for_statement(
        &mut self,
        init: Option<&'s syn::Statement<'s>>,
        condition: Option<syn::Condition<'s>>,
        step: Option<&'s syn::Expr<'s>>,
        head: Span,
    ) -> Lowered {
        self.in_block_scope(|sema| {
            let init = sema.init_statement(init);
            let condition = condition.map(|written| sema.lower_condition(written, Self::condition));
            let step = step.map(|written| sema.typed(written, Self::discard));
            let (body, end) = sema.loop_body(head.end);
            sema.add_statement(StmtKind::For { init, condition, step, body }, head.start, end)
        })
    }

    pub(super) fn range_for(
        &mut self,
        init: Option<&'s syn::Statement<'s>>,
        variable: &'s syn::Declaration<'s>,
        range: &'s syn::Expr<'s>,
        head: Span,
    ) -> Res<Lowered> {
        let init = self.init_statement(init);
        let walk = match self.walk_over(range) {
            Err(error) if self.is_typing_uninstantiated() => {
                self.report(error);
                self.dependent_walk(range)
            }
            walk => walk?,
        };
        let declared = self.declare_initialized(variable, walk.element)?;
        let (body, position) = self.loop_body(head.end);
        let [range, begin, end] = walk.variables.map(|variable| self.hidden_declaration(variable));
        let variable = self.ast.add_stmt(StmtKind::Decl(declared), variable.span);
        let parts = RangeFor {
            init,
            range,
            begin,
            end,
            condition: walk.condition,
            step: walk.step,
            variable,
            body,
        };
        Ok(self.add_statement(StmtKind::RangeFor(Box::new(parts)), head.start, position))
    }

    fn dependent_walk(&mut self, range: &'s syn::Expr<'s>) -> Walk {
        let nowhere = Span::new(range.span.start, range.span.start);
        let [first, last, condition, step, element] = [(); 5].map(|()| self.error_node(nowhere));
        let variables = [self.error_node_over(&[range], range.span), first, last].map(|value| {
            let variable = Variable {
                initializer: Some(value),
                ..Variable::new(Type::ERROR, Duration::Automatic)
            };
            self.new_local(None, variable, range.span)
        });
        Walk { variables, condition, step, element }
    }

    fn walk_over(&mut self, range: &'s syn::Expr<'s>) -> Res<Walk> {
        let span = range.span;
        let auto = self.ast.types.intern(TypeKind::Placeholder(Placeholder::Auto));
        let any_reference = self.ast.types.rvalue_reference(auto);
        let value = self.lower_expr(range)?;
        let range = self.declare_variable(None, any_reference, Init::Copy(value), span)?;
        if self.at_least(cvet_frontend::Standard::Cxx23) && self.ast.language.is_clang_or_gcc(15) {
            self.extend_all_temporaries(value, range);
        }

        let first = self.range_bound(range, sym::begin, span)?;
        let begin = self.declare_variable(None, auto, Init::Copy(first), span)?;
        let last = self.range_bound(range, sym::end, span)?;
        let end = self.declare_variable(None, auto, Init::Copy(last), span)?;

        let (left, right) = (self.build_reference(begin, span)?, self.build_reference(end, span)?);
        let condition = self.build_binary(BinaryOperator::NotEqual, left, right, span)?;
        let condition = self.condition(condition)?;
        let step = self.apply_to_variable(UnaryOperator::PreIncrement, begin, span)?;
        let step = self.discard(step)?;
        let element = self.apply_to_variable(UnaryOperator::Deref, begin, span)?;
        Ok(Walk { variables: [range, begin, end], condition, step, element })
    }

    fn hidden_declaration(&mut self, variable: DeclId) -> StmtId {
        self.ast.add_stmt(StmtKind::Decl(vec![variable]), self.ast[variable].span)
    }

    fn apply_to_variable(
        &mut self,
        operator: UnaryOperator,
        variable: DeclId,
        span: Span,
    ) -> Res<ExprId> {
        let operand = self.build_reference(variable, span)?;
        self.build_unary(operator, operand, span)
    }

    /// Where the range begins or ends: `bound` is `begin` or `end`.
    fn range_bound(&mut self, range: DeclId, bound: Symbol, span: Span) -> Res<ExprId> {
        let object = self.build_reference(range, span)?;
        let ty = self.ast[object].ty;
        let length = match self.ast.kind(ty) {
            TypeKind::Array { .. } if bound == sym::begin => return self.rvalue(object),
            TypeKind::Array { length: ArrayLength::Fixed(length), .. } => {
                self.build_integer(length.into(), self.ast.ptrdiff_type(), span)
            }
            TypeKind::Array { length: ArrayLength::Variable(length), .. } => length,
            TypeKind::Array { .. } => return fail(span, Problem::Incomplete(ty)),
            _ if self.has_range_members(ty, span)? => {
                return self.build_member_call(object, bound, None, Vec::new(), span);
            }
            _ => return self.build_associated_call(bound, None, vec![object], span),
        };
        self.build_binary(BinaryOperator::Add, object, length, span)
    }

    fn has_range_members(&mut self, ty: Type, span: Span) -> Res<bool> {
        let Some(record) = self.ast.record_of(ty) else { return Ok(false) };
        self.require_complete(ty, span)?;
        for name in [sym::begin, sym::end] {
            if matches!(
                self.lookup_member(record, DeclName::Identifier(name), span)?,
                Found::Nothing
            ) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
