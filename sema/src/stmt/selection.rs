//! `if` and `switch`, and the clauses that they share with loops.

use cvet_frontend::syntax::{self as syn, StatementKind};
use cvet_frontend::{Span, TokenKind};

use super::Lowered;
use crate::ast::{Condition, ExprId, StmtId, StmtKind, UnaryOperator};
use crate::error::{Problem, Res, fail};
use crate::sema::Sema;

/// One `if` of an `else if` chain.
struct Branch {
    start: u32,
    init: Option<StmtId>,
    condition: Condition,
    then: StmtId,
    is_constexpr: bool,
}

impl<'s> Sema<'s> {
    pub(super) fn init_statement(
        &mut self,
        written: Option<&'s syn::Statement<'s>>,
    ) -> Option<StmtId> {
        let span = written?.span;
        let lowered = self.lower_statement(written?, span.end);
        let lowered = self.reported(lowered);
        Some(lowered.map_or_else(|| self.ast.add_stmt(StmtKind::Error, span), |(init, _)| init))
    }

    pub(super) fn lower_condition(
        &mut self,
        written: syn::Condition<'s>,
        convert: fn(&mut Self, ExprId) -> Res<ExprId>,
    ) -> Condition {
        let declaration = match written {
            syn::Condition::Expression(value) => {
                return Condition { declaration: None, value: self.typed(value, convert) };
            }
            syn::Condition::Consteval { position, is_negated } => {
                let span = Span::single(position);
                let value = self.consteval_test(is_negated, span);
                return Condition { declaration: None, value: self.or_error_node(value, span) };
            }
            syn::Condition::Declaration(declaration) => declaration,
        };
        let declared = self.local_declaration(declaration);
        let declared = self.reported(declared).unwrap_or_default();
        let value = match declared.iter().rfind(|&&decl| self.ast.variable(decl).is_some()) {
            Some(&variable) => {
                let name = Span::single(self.ast[variable].name_token);
                self.build_reference(variable, name).and_then(|value| convert(self, value))
            }
            None => fail(declaration.span, Problem::Poisoned),
        };
        Condition {
            value: self.or_error_node(value, declaration.span),
            declaration: Some(self.ast.add_stmt(StmtKind::Decl(declared), declaration.span)),
        }
    }

    fn consteval_test(&mut self, is_negated: bool, span: Span) -> Res<ExprId> {
        let name = self.intern("__builtin_is_constant_evaluated");
        let Some(function) = self.builtin_function(name) else {
            return fail(span, Problem::Poisoned);
        };
        let callee = self.build_reference(function, span)?;
        let test = self.build_call(callee, Vec::new(), span)?;
        if is_negated { self.build_unary(UnaryOperator::Not, test, span) } else { Ok(test) }
    }

    /// A whole `else if` chain. It is walked in a loop, as generated code has very long ones.
    pub(super) fn if_statement(&mut self, first: &'s syn::Statement<'s>, next: u32) -> Lowered {
        let outer_scope = self.context.scope;
        let mut branches = Vec::new();
        let (mut written, mut position) = (first, next);
        let mut otherwise = None;
        while let StatementKind::If { is_constexpr, init, condition } = written.kind {
            if init.is_some() || matches!(condition, syn::Condition::Declaration(_)) {
                self.context.scope = self.scopes.add_block(self.context.scope);
            }
            let init = self.init_statement(init);
            let condition = self.lower_condition(condition, Self::condition);
            let (keeps_then, keeps_else) =
                if is_constexpr { self.kept_branches(condition.value) } else { (true, true) };
            let then;
            (then, position) = self.branch(position, keeps_then);
            branches.push(Branch {
                start: written.span.start,
                init,
                condition,
                then,
                is_constexpr,
            });
            if self.parser.kind(position) != TokenKind::KwElse {
                break;
            }
            position += 1;
            if keeps_else
                && self.parser.kind(position) == TokenKind::KwIf
                && let Ok(parsed) = self.parse_statement(position)
            {
                (written, position) = parsed;
                continue;
            }
            let (last, end) = self.branch(position, keeps_else);
            (otherwise, position) = (Some(last), end);
            break;
        }
        self.context.scope = outer_scope;
        for Branch { start, init, condition, then, is_constexpr } in branches.into_iter().rev() {
            let kind = StmtKind::If { init, condition, then, otherwise, is_constexpr };
            otherwise = Some(self.ast.add_stmt(kind, Span::new(start, position)));
        }
        (otherwise.expect("the first statement is an `if`"), position)
    }

    /// Which branches of an `if constexpr` are typed. With no answer, neither may be valid.
    fn kept_branches(&mut self, condition: ExprId) -> (bool, bool) {
        if self.ast[condition].ty.is_error() {
            let is_open = self.is_typing_uninstantiated();
            return (is_open, is_open);
        }
        let value = self.evaluate_integer(condition);
        let discards = self.context.is_instantiation || self.deduces_result();
        match self.reported(value) {
            None => (self.is_typing_uninstantiated(), self.is_typing_uninstantiated()),
            Some(value) if discards => (value != 0, value == 0),
            Some(_) => (true, true),
        }
    }

    fn branch(&mut self, position: u32, is_kept: bool) -> Lowered {
        if is_kept {
            return self.substatement(position);
        }
        self.add_statement(StmtKind::Null, position, self.parser.skip_statement(position))
    }

    pub(super) fn switch_statement(
        &mut self,
        init: Option<&'s syn::Statement<'s>>,
        condition: syn::Condition<'s>,
        head: Span,
    ) -> Lowered {
        self.in_block_scope(|sema| {
            let init = sema.init_statement(init);
            let condition = sema.lower_condition(condition, Self::switch_value);
            let ty = sema.ast[condition.value].ty;
            if let Some(body) = sema.body() {
                body.switches.push(ty);
            }
            let (body, end) = sema.substatement(head.end);
            if let Some(body) = sema.body() {
                body.switches.pop();
            }
            sema.add_statement(StmtKind::Switch { init, condition, body }, head.start, end)
        })
    }
}
