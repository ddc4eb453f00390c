//! Statements and function bodies.
//!
//! The parser gives one statement, or the head of one, at a time. This module owns the nesting, and
//! recovers from an error by giving up the least it can: an expression, else a statement.

mod constructor;
mod function;
mod jumps;
mod loops;
mod selection;

use cvet_frontend::syntax::{self as syn, StatementKind};
use cvet_frontend::{Span, TokenKind, sym};

use self::function::Body;
use crate::ast::{Category, ExprId, ExprKind, StmtId, StmtKind, Type};
use crate::error::{Problem, Res, fail};
use crate::sema::Sema;

#[derive(Default)]
pub(crate) struct State {
    /// The bodies being typed, innermost last. One may be needed in the middle of another.
    open: Vec<Body>,
}

/// A statement, and the position after it.
type Lowered = (StmtId, u32);

impl<'s> Sema<'s> {
    fn parse_statement(&mut self, position: u32) -> Res<(&'s syn::Statement<'s>, u32)> {
        let parser = self.parser;
        Ok(parser.statement(position, self)?)
    }

    /// Never fails: what is not understood is reported and skipped.
    fn statement(&mut self, position: u32) -> Lowered {
        let lowered = self.nested(Span::single(position), |sema| {
            let (written, next) = sema.parse_statement(position)?;
            sema.lower_statement(written, next)
        });
        self.reported(lowered).unwrap_or_else(|| {
            // A missing statement must not take the end of its block with it.
            let is_missing = self.parser.kind(position) == TokenKind::RBrace;
            let end = if is_missing { position } else { self.parser.skip_statement(position) };
            self.add_statement(StmtKind::Error, position, end)
        })
    }

    /// The body of a selection or a loop, which is a scope even without braces.
    fn substatement(&mut self, position: u32) -> Lowered {
        use TokenKind::{KwDo, KwFor, KwIf, KwReturn, KwSwitch, KwWhile, LBrace};
        // These declare nothing outside themselves, and each scope makes lookups longer.
        if matches!(
            self.parser.kind(position),
            LBrace | KwIf | KwFor | KwWhile | KwDo | KwSwitch | KwReturn
        ) {
            return self.statement(position);
        }
        self.in_block_scope(|sema| sema.statement(position))
    }

    fn add_statement(&mut self, kind: StmtKind, start: u32, end: u32) -> Lowered {
        (self.ast.add_stmt(kind, Span::new(start, end)), end)
    }

    /// `next` is the position after `written`, where its substatement starts if it has one.
    fn lower_statement(&mut self, written: &'s syn::Statement<'s>, next: u32) -> Res<Lowered> {
        let (start, span) = (written.span.start, written.span);
        let kind = match written.kind {
            StatementKind::Null if self.is_fallthrough(written.attributes) => StmtKind::Fallthrough,
            StatementKind::Null => StmtKind::Null,
            StatementKind::Expression(value) => StmtKind::Expr(self.typed(value, Self::discard)),
            StatementKind::Declaration(declaration) => {
                StmtKind::Decl(self.local_declaration(declaration)?)
            }
            StatementKind::Compound(braces) => return Ok((self.block(braces), next)),
            StatementKind::Label(_) | StatementKind::Case { .. } | StatementKind::Default => {
                return Ok(self.labeled_statement(written, next));
            }
            StatementKind::LocalLabels(names) => {
                self.declare_local_labels(names);
                StmtKind::Null
            }
            StatementKind::If { .. } => return Ok(self.if_statement(written, next)),
            StatementKind::Switch { init, condition } => {
                return Ok(self.switch_statement(init, condition, Span::new(start, next)));
            }
            StatementKind::While(condition) => {
                return Ok(self.while_statement(condition, Span::new(start, next)));
            }
            StatementKind::Do => return self.do_statement(Span::new(start, next)),
            StatementKind::For { init, condition, step } => {
                return Ok(self.for_statement(init, condition, step, Span::new(start, next)));
            }
            StatementKind::RangeFor { init, variable, range } => {
                let head = Span::new(start, next);
                return self.in_block_scope(|sema| sema.range_for(init, variable, range, head));
            }
            StatementKind::Return(value) => self.return_statement(value, span)?,
            StatementKind::CoReturn(value) => {
                let call = self.lower_coroutine_return(value, span);
                StmtKind::CoReturn(self.or_error_node(call, span))
            }
            StatementKind::Break => self.break_statement(span)?,
            StatementKind::Continue => self.continue_statement(span)?,
            StatementKind::Goto(name) => self.goto_statement(name, span)?,
            StatementKind::ComputedGoto(target) => {
                StmtKind::IndirectGoto(self.typed(target, Self::rvalue))
            }
            StatementKind::Try => {
                let (body, end) = self.required_block(next)?;
                return self.try_statement(body, start, end);
            }
            StatementKind::Catch(_) => return fail(span, Problem::Invalid("'catch' has no 'try'")),
            StatementKind::Asm(asm) => self.asm_statement(asm),
        };
        Ok(self.add_statement(kind, start, next))
    }

    fn is_fallthrough(&self, attributes: &[syn::Attribute<'s>]) -> bool {
        let wanted = self.ast.text(sym::fallthrough);
        attributes.iter().any(|attribute| self.ast.text(attribute.name).trim_matches('_') == wanted)
    }

    /// Lowers and converts an expression. If that fails it is reported and becomes an error node.
    fn typed(
        &mut self,
        written: &syn::Expr<'s>,
        convert: impl FnOnce(&mut Self, ExprId) -> Res<ExprId>,
    ) -> ExprId {
        let value = self.lower_expr(written).and_then(|value| convert(self, value));
        self.reported(value).unwrap_or_else(|| self.error_node_over(&[written], written.span))
    }

    fn or_error_node(&mut self, value: Res<ExprId>, span: Span) -> ExprId {
        self.reported(value).unwrap_or_else(|| self.error_node(span))
    }

    fn block(&mut self, braces: Span) -> StmtId {
        self.block_with(braces, Self::statement)
    }

    fn block_with(
        &mut self,
        braces: Span,
        mut statement: impl FnMut(&mut Self, u32) -> Lowered,
    ) -> StmtId {
        let outer_labels = self.body().map_or(0, |body| body.local_labels.len());
        let mut statements = Vec::new();
        self.in_block_scope(|sema| {
            let mut position = braces.start + 1;
            while position < braces.end - 1 {
                let (lowered, next) = statement(sema, position);
                statements.push(lowered);
                position = next.max(position + 1);
            }
        });
        if let Some(body) = self.body() {
            body.local_labels.truncate(outer_labels);
        }
        self.ast.add_stmt(StmtKind::Compound(statements), braces)
    }

    fn required_block(&mut self, position: u32) -> Res<Lowered> {
        if self.parser.kind(position) != TokenKind::LBrace {
            return fail(Span::single(position), Problem::Invalid("expected a block in braces"));
        }
        Ok(self.statement(position))
    }

    /// GNU's `({ ... })`, whose value is that of its last statement.
    pub(crate) fn lower_statement_expression(&mut self, braces: Span, span: Span) -> Res<ExprId> {
        if self.body().is_none() {
            return fail(span, Problem::Invalid("a statement expression must be in a function"));
        }
        let mut ty = Type::VOID;
        let block =
            self.block_with(braces, |sema, position| match sema.parse_statement(position) {
                Ok((&syn::Statement { kind: StatementKind::Expression(last), .. }, next))
                    if next == braces.end - 1 =>
                {
                    let value = sema.typed(last, Self::statement_value);
                    ty = sema.ast[value].ty;
                    sema.add_statement(StmtKind::Expr(value), position, next)
                }
                Ok((&syn::Statement { kind: StatementKind::Label(name), .. }, next))
                    if next < braces.end - 1 =>
                {
                    sema.lone_label(name, next)
                }
                _ => sema.statement(position),
            });
        if ty.is_error() {
            return fail(span, Problem::Poisoned);
        }
        Ok(self.ast.add_expr(ExprKind::StmtExpr(block), ty, Category::PrValue, span))
    }

    fn statement_value(&mut self, value: ExprId) -> Res<ExprId> {
        let ty = self.ast[value].ty;
        if self.ast.record_of(ty).is_some() {
            self.copy_initialize(ty.unqualified(), value)
        } else if ty.is_void() {
            Ok(value)
        } else {
            self.rvalue(value)
        }
    }

    /// Joins `body` with the handlers at `position`.
    fn try_statement(&mut self, body: StmtId, start: u32, mut position: u32) -> Res<Lowered> {
        let mut handlers = Vec::new();
        while self.parser.kind(position) == TokenKind::KwCatch {
            let (handler, end) = self.in_block_scope(|sema| sema.handler(position))?;
            handlers.push(handler);
            position = end;
        }
        if handlers.is_empty() {
            return fail(Span::single(position), Problem::Invalid("'try' has no 'catch'"));
        }
        Ok(self.add_statement(StmtKind::Try { body, handlers }, start, position))
    }

    fn handler(&mut self, position: u32) -> Res<Lowered> {
        let (head, next) = self.parse_statement(position)?;
        let variable = match head.kind {
            StatementKind::Catch(Some(parameter)) => Some(self.declare_catch_parameter(parameter)?),
            _ => None,
        };
        let (body, end) = self.required_block(next)?;
        Ok(self.add_statement(StmtKind::Catch { variable, body }, position, end))
    }

    fn asm_statement(&mut self, asm: &syn::Asm<'s>) -> StmtKind {
        let outputs = asm.outputs.iter().map(|output| self.typed(output.value, Self::resolve));
        let outputs = outputs.collect();
        let inputs = asm.inputs.iter().map(|input| {
            let is_in_memory = self.strings_contain(input.constraint, "m")
                && !self.strings_contain(input.constraint, "r");
            self.typed(input.value, if is_in_memory { Self::resolve } else { Self::rvalue })
        });
        StmtKind::Asm {
            inputs: inputs.collect(),
            outputs,
            labels: asm.labels.iter().map(|&name| self.label(name)).collect(),
            clobbers_memory: asm.clobbers.iter().any(|&text| self.strings_contain(text, "memory")),
        }
    }

    fn strings_contain(&self, strings: Span, wanted: &str) -> bool {
        (strings.start..strings.end)
            .any(|position| self.ast.text(self.token(position).symbol).contains(wanted))
    }
}
