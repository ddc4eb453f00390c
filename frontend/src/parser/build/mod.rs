//! What the grammar's actions use to build the tree.

mod declarations;
mod specifiers;

use bumpalo::Bump;

pub(super) use self::specifiers::{Specifier, SpecifierList, specifier_flag};
use super::terminal::{Terminal, binary_operator};
use crate::syntax::{
    BinaryOperator, Capture, CaptureMode, Declaration, Enumerator, Expr, ExprKind, Identifier,
    Initializer, InitializerList, MemberInitializer, Requirement, Statement, StatementKind,
    TemplateArgument, TypeId, TypeOrExpr,
};
use crate::{Interner, Language, Span, Token};

/// The result of one request.
#[derive(Clone, Copy)]
pub(super) enum Parsed<'s> {
    Declaration(&'s Declaration<'s>),
    Statement(&'s Statement<'s>),
    Enumerator(&'s Enumerator<'s>),
    Requirement(&'s Requirement<'s>),
    Elements(&'s InitializerList<'s>),
    Expression(&'s Expr<'s>),
    Type(&'s TypeId<'s>),
    TypeOrExpression(TypeOrExpr<'s>),
    MemberInitializers(&'s [MemberInitializer<'s>]),
    TemplateArguments(&'s [TemplateArgument<'s>]),
}

pub(super) struct Builder<'s> {
    pub tree: &'s Bump,
    pub tokens: &'s [Token],
    pub interner: &'s Interner,
    pub language: Language,
}

impl<'s> Builder<'s> {
    pub fn alloc<T>(&self, node: T) -> &'s T {
        self.tree.alloc(node)
    }

    pub fn slice<T: Copy>(&self, nodes: &[&T]) -> &'s [T] {
        self.tree.alloc_slice_fill_iter(nodes.iter().map(|&&node| node))
    }

    pub fn concat<T: Copy>(&self, first: &'s [T], second: &'s [T]) -> &'s [T] {
        match (first, second) {
            (only, []) | ([], only) => only,
            _ => self.tree.alloc_slice_copy(&[first, second].concat()),
        }
    }

    pub fn identifier(&self, position: u32) -> Identifier {
        Identifier { symbol: self.tokens[position as usize].symbol, position }
    }

    pub fn expr(&self, start: u32, kind: ExprKind<'s>, end: u32) -> &'s Expr<'s> {
        self.alloc(Expr { kind, span: Span::new(start, end) })
    }

    pub fn statement(&self, start: u32, kind: StatementKind<'s>, end: u32) -> &'s Statement<'s> {
        self.alloc(Statement { kind, attributes: &[], span: Span::new(start, end) })
    }

    pub fn binary(
        &self,
        operator: BinaryOperator,
        left: &'s Expr<'s>,
        right: &'s Expr<'s>,
    ) -> &'s Expr<'s> {
        self.expr(left.span.start, ExprKind::Binary { operator, left, right }, right.span.end)
    }

    pub fn assign(
        &self,
        operator: Option<BinaryOperator>,
        left: &'s Expr<'s>,
        right: &'s Expr<'s>,
    ) -> &'s Expr<'s> {
        self.expr(left.span.start, ExprKind::Assign { operator, left, right }, right.span.end)
    }

    pub fn conditional(
        &self,
        condition: &'s Expr<'s>,
        then: Option<&'s Expr<'s>>,
        otherwise: &'s Expr<'s>,
    ) -> &'s Expr<'s> {
        let kind = ExprKind::Conditional { condition, then, otherwise };
        self.expr(condition.span.start, kind, otherwise.span.end)
    }

    pub fn alignof(&self, start: u32, operand: TypeOrExpr<'s>, end: u32) -> &'s Expr<'s> {
        let is_gnu = self.interner.text(self.identifier(start).symbol).starts_with("__");
        self.expr(start, ExprKind::Alignof { operand, is_gnu }, end)
    }

    /// A capture by copy, whose mode and span the caller completes.
    pub fn capture(
        &self,
        name: Identifier,
        is_pack: bool,
        initializer: Option<Initializer<'s>>,
    ) -> &'s Capture<'s> {
        let span = Span::single(name.position);
        self.alloc(Capture {
            mode: CaptureMode::ByCopy,
            name: Some(name),
            initializer,
            is_pack,
            span,
        })
    }
}

pub(super) fn capture_mode(is_by_reference: bool) -> CaptureMode {
    if is_by_reference { CaptureMode::ByReference } else { CaptureMode::ByCopy }
}

/// The operator of a token that the grammar has matched as a binary one.
pub(super) fn operator_of(terminal: Terminal<'_>) -> BinaryOperator {
    let operator = if let Terminal::Token(kind) = terminal { binary_operator(kind) } else { None };
    operator.expect("the grammar passes binary operators only")
}
