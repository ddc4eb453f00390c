//! The parser: one declaration, statement or expression at a time, on request.
//!
//! The parser declares nothing. Its client pulls one construct, records what that declares, and
//! answers questions about names through [`NameOracle`]. Each request runs in two steps. The
//! *annotator* walks the tokens, folds each qualified name into one terminal and settles what a
//! grammar cannot (is this a type, does this `<` open arguments). The LALRPOP grammar then builds
//! the tree from those terminals.
//!
//! Every method is re-entrant, so an oracle may instantiate a template while it answers. Results
//! are cached by position, so a template is parsed at its first instantiation only.

mod brackets;
mod error;
mod oracle;
mod skip;

use bumpalo::Bump;

use self::brackets::Brackets;
pub use self::error::{SyntaxError, SyntaxErrorKind};
pub use self::oracle::{NameKind, NameOracle};
use crate::syntax::{
    Declaration, Enumerator, Expr, InitializerList, MemberInitializer, Requirement, Statement,
    TypeOrExpr,
};
use crate::{Interner, Language, Span, Symbol, Token, TokenKind};

pub type ParseResult<T> = Result<T, SyntaxError>;

/// Where a declaration stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeclarationContext {
    Namespace,
    Member { class_name: Option<Symbol> },
    Block,
}

pub struct Parser<'s> {
    tokens: &'s [Token],
    pub interner: &'s Interner,
    pub language: Language,
    pub arena: &'s Bump,
    brackets: Brackets,
}

impl<'s> Parser<'s> {
    pub fn new(
        tokens: &'s [Token],
        interner: &'s Interner,
        language: Language,
        arena: &'s Bump,
    ) -> Self {
        Self { tokens, interner, language, arena, brackets: Brackets::new(tokens) }
    }

    /// The kind of the token at `position`, or `Eof` past the end.
    pub fn kind(&self, position: u32) -> TokenKind {
        self.tokens.get(position as usize).map_or(TokenKind::Eof, |token| token.kind)
    }

    /// The position of the bracket that closes the one at `position`.
    pub fn matching_bracket(&self, position: u32) -> Option<u32> {
        self.brackets.closer(position)
    }

    fn unavailable<T>(&self, position: u32) -> ParseResult<T> {
        let found = self.kind(position);
        Err(SyntaxError { position, kind: SyntaxErrorKind::Unexpected(found) })
    }

    /// The declaration at `position`, and the position after it.
    pub fn declaration(
        &self,
        position: u32,
        _context: DeclarationContext,
        _oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<(&'s Declaration<'s>, u32)> {
        self.unavailable(position)
    }

    /// The statement or statement head at `position`, and the position after it.
    pub fn statement(
        &self,
        position: u32,
        _oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<(&'s Statement<'s>, u32)> {
        self.unavailable(position)
    }

    /// The enumerator at `position`, and the position after it and its comma.
    pub fn enumerator(
        &self,
        position: u32,
        _oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<(&'s Enumerator<'s>, u32)> {
        self.unavailable(position)
    }

    /// The requirement at `position`, and the position after it.
    pub fn requirement(
        &self,
        position: u32,
        _oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<(&'s Requirement<'s>, u32)> {
        self.unavailable(position)
    }

    /// The elements between `braces`.
    pub fn initializer_list(
        &self,
        braces: Span,
        _oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<&'s InitializerList<'s>> {
        self.unavailable(braces.start)
    }

    /// The expression or braced list that fills `span`.
    pub fn expression(
        &self,
        span: Span,
        _oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<&'s Expr<'s>> {
        self.unavailable(span.start)
    }

    /// The type-id or expression that fills `span`, such as the argument of `alignas`.
    pub fn type_or_expression(
        &self,
        span: Span,
        _oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<TypeOrExpr<'s>> {
        self.unavailable(span.start)
    }

    /// The initialisers of a constructor.
    pub fn member_initializers(
        &self,
        span: Span,
        _oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<&'s [MemberInitializer<'s>]> {
        self.unavailable(span.start)
    }
}
