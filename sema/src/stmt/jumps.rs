//! Labels of all kinds, and the statements that jump.

use cvet_frontend::syntax::{self as syn, StatementKind};
use cvet_frontend::{Span, TokenKind};

use super::{Body, Lowered};
use crate::ast::{DeclId, DeclKind, DeclName, ExprId, StmtId, StmtKind, Type};
use crate::error::{Problem, Res, fail};
use crate::sema::Sema;

/// A label that waits for its statement.
enum Label {
    Named(DeclId),
    Case {
        value: ExprId,
        low: i128,
        high: i128,
    },
    Default,
    /// It was not understood.
    Error,
}

impl<'s> Sema<'s> {
    /// The label of that name in the current function, whether or not it has been defined yet.
    pub(crate) fn label(&mut self, name: syn::Identifier) -> DeclId {
        let known = self.body().and_then(|body| {
            let local = body.local_labels.iter().rfind(|(symbol, _)| *symbol == name.symbol);
            local.map(|(_, label)| label).or_else(|| body.labels.get(&name.symbol)).copied()
        });
        known.unwrap_or_else(|| {
            let label = self.new_label(name);
            if let Some(body) = self.body() {
                body.labels.insert(name.symbol, label);
            }
            label
        })
    }

    fn new_label(&mut self, name: syn::Identifier) -> DeclId {
        let span = Span::single(name.position);
        self.new_decl(DeclName::Identifier(name.symbol), span, name.position, DeclKind::Label)
    }

    pub(super) fn declare_local_labels(&mut self, names: &[syn::Identifier]) {
        for &name in names {
            let label = self.new_label(name);
            if let Some(body) = self.body() {
                body.local_labels.push((name.symbol, label));
            }
        }
    }

    /// A run of labels, however long, and the statement after them.
    pub(super) fn labeled_statement(&mut self, first: &syn::Statement<'s>, next: u32) -> Lowered {
        let mut labels = Vec::new();
        let (mut written, mut position) = (first, next);
        loop {
            let label = self.lower_label(written);
            labels.push((self.reported(label).unwrap_or(Label::Error), written.span.start));
            let is_label = match self.parser.kind(position) {
                TokenKind::KwCase | TokenKind::KwDefault => true,
                TokenKind::Identifier => self.parser.kind(position + 1) == TokenKind::Colon,
                _ => false,
            };
            match is_label.then(|| self.parse_statement(position)) {
                Some(Ok(parsed)) => (written, position) = parsed,
                _ => break,
            }
        }
        let (mut body, end) = match self.parser.kind(position) {
            TokenKind::RBrace => self.add_statement(StmtKind::Null, position, position),
            _ => self.statement(position),
        };
        for (label, start) in labels.into_iter().rev() {
            let kind = self.attach_label(label, body, start);
            body = self.ast.add_stmt(kind, Span::new(start, end));
        }
        (body, end)
    }

    /// A label that leaves the statement at `next` to its block, which may want that one's value.
    pub(super) fn lone_label(&mut self, name: syn::Identifier, next: u32) -> Lowered {
        let label = self.define_label(name).map(Label::Named);
        let label = self.reported(label).unwrap_or(Label::Error);
        let (body, _) = self.add_statement(StmtKind::Null, next, next);
        let kind = self.attach_label(label, body, name.position);
        self.add_statement(kind, name.position, next)
    }

    fn attach_label(&mut self, label: Label, body: StmtId, start: u32) -> StmtKind {
        match label {
            Label::Named(label) => StmtKind::Label { label, body },
            Label::Case { value, low, high } => StmtKind::Case { value, low, high, body },
            Label::Default => StmtKind::Default(body),
            Label::Error => {
                let error = self.ast.add_stmt(StmtKind::Error, Span::single(start));
                StmtKind::Compound(vec![error, body])
            }
        }
    }

    fn lower_label(&mut self, written: &syn::Statement<'s>) -> Res<Label> {
        if let StatementKind::Label(name) = written.kind {
            return self.define_label(name).map(Label::Named);
        }
        let Some(&ty) = self.body().and_then(|body| body.switches.last()) else {
            return fail(written.span, Problem::Invalid("this label is not inside a 'switch'"));
        };
        let StatementKind::Case { value, last } = written.kind else { return Ok(Label::Default) };
        let (value, low) = self.case_value(value, ty)?;
        let high = last.map_or(Ok(low), |last| self.case_value(last, ty).map(|(_, high)| high))?;
        Ok(Label::Case { value, low, high })
    }

    fn define_label(&mut self, name: syn::Identifier) -> Res<DeclId> {
        let (label, span) = (self.label(name), Span::single(name.position));
        if self.body().is_some_and(|body| !body.defined_labels.insert(label)) {
            return fail(span, Problem::Redefinition(label));
        }
        (self.ast[label].span, self.ast[label].name_token) = (span, name.position);
        Ok(label)
    }

    fn case_value(&mut self, written: &syn::Expr<'s>, ty: Type) -> Res<(ExprId, i128)> {
        if ty.is_error() {
            return fail(written.span, Problem::Poisoned);
        }
        let value = self.lower_expr(written)?;
        let value = self.copy_initialize(ty, value)?;
        let number = self.try_fold(value).map_or_else(|| self.evaluate_integer(value), Ok)?;
        Ok((value, number))
    }

    pub(super) fn goto_statement(&mut self, name: syn::Identifier, span: Span) -> Res<StmtKind> {
        let declares = |body: &Body| body.local_labels.iter().any(|label| label.0 == name.symbol);
        let is_outer = !self.is_cxx()
            && self.bodies.open.iter().any(declares)
            && !self.body().is_some_and(|body| declares(body));
        if is_outer {
            return fail(span, Problem::Unsupported("jumps out of nested functions"));
        }
        Ok(StmtKind::Goto(self.label(name)))
    }

    pub(super) fn break_statement(&mut self, span: Span) -> Res<StmtKind> {
        if self.body().is_some_and(|body| body.loop_depth > 0 || !body.switches.is_empty()) {
            return Ok(StmtKind::Break);
        }
        fail(span, Problem::Invalid("'break' is not inside a loop or a 'switch'"))
    }

    pub(super) fn continue_statement(&mut self, span: Span) -> Res<StmtKind> {
        if self.body().is_some_and(|body| body.loop_depth > 0) {
            return Ok(StmtKind::Continue);
        }
        fail(span, Problem::Invalid("'continue' is not inside a loop"))
    }
}
