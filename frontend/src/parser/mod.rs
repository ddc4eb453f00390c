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

mod annotator;
mod brackets;
mod build;
mod error;
mod oracle;
mod reduce;
mod skim;
mod skip;
mod terminal;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use self::annotator::{Annotator, Scan};
use self::brackets::Brackets;
use self::build::Parsed;
pub use self::error::{ParseResult, SyntaxError, SyntaxErrorKind};
pub use self::oracle::{NameKind, NameOracle};
pub use self::skim::{Skim, Subject};
use self::terminal::Goal;
use crate::syntax::{
    Declaration, Enumerator, Expr, InitializerList, MemberInitializer, Requirement, Statement,
    TypeOrExpr,
};
use crate::{Interner, Language, Span, Symbol, Token, TokenKind};

/// Runs one request and takes out the kind of node that its goal gives.
macro_rules! request {
    ($parser:expr, $oracle:expr, $position:expr, $goal:ident, $annotate:expr) => {
        $parser.cached(Goal::$goal, $position, $oracle, $annotate).map(|result| match result {
            (Parsed::$goal(node), end) => (node, end),
            _ => unreachable!("each goal has its own kind of result"),
        })
    };
}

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
    /// What each successful request gave, and where it ended.
    results: RefCell<FxHashMap<(Goal, u32), (Parsed<'s>, u32)>>,
    /// The names of the member templates seen so far: a hint for reading `x.name <`.
    member_templates: RefCell<FxHashSet<Symbol>>,
}

impl<'s> Parser<'s> {
    pub fn new(
        tokens: &'s [Token],
        interner: &'s Interner,
        language: Language,
        arena: &'s Bump,
    ) -> Self {
        let brackets = Brackets::new(tokens);
        let (results, member_templates) = Default::default();
        Self { tokens, interner, language, arena, brackets, results, member_templates }
    }

    /// The kind of the token at `position`, or `Eof` past the end.
    pub fn kind(&self, position: u32) -> TokenKind {
        self.tokens.get(position as usize).map_or(TokenKind::Eof, |token| token.kind)
    }

    /// The position of the bracket that closes the one at `position`.
    pub fn matching_bracket(&self, position: u32) -> Option<u32> {
        self.brackets.closer(position)
    }

    /// The declaration at `position`, and the position after it.
    pub fn declaration(
        &self,
        position: u32,
        context: DeclarationContext,
        oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<(&'s Declaration<'s>, u32)> {
        request!(self, oracle, position, Declaration, |annotator| annotator.declaration(context))
    }

    /// The statement or statement head at `position`, and the position after it.
    pub fn statement(
        &self,
        position: u32,
        oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<(&'s Statement<'s>, u32)> {
        request!(self, oracle, position, Statement, Annotator::statement)
    }

    /// The enumerator at `position`, and the position after it and its comma.
    pub fn enumerator(
        &self,
        position: u32,
        oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<(&'s Enumerator<'s>, u32)> {
        request!(self, oracle, position, Enumerator, Annotator::enumerator)
    }

    /// The requirement at `position`, and the position after it.
    pub fn requirement(
        &self,
        position: u32,
        oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<(&'s Requirement<'s>, u32)> {
        request!(self, oracle, position, Requirement, Annotator::requirement)
    }

    /// The elements between `braces`.
    pub fn initializer_list(
        &self,
        braces: Span,
        oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<&'s InitializerList<'s>> {
        let parsed = request!(self, oracle, braces.start, Elements, Annotator::elements);
        self.filling(braces, parsed)
    }

    /// The expression or braced list that fills `span`, with no comma operator at its top.
    pub fn expression(
        &self,
        span: Span,
        oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<&'s Expr<'s>> {
        let parsed = request!(self, oracle, span.start, Expression, Annotator::clause);
        self.filling(span, parsed)
    }

    /// The type-id or expression that fills `span`, such as the argument of `alignas`.
    pub fn type_or_expression(
        &self,
        span: Span,
        oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<TypeOrExpr<'s>> {
        let annotate = Annotator::type_or_expression;
        self.filling(span, request!(self, oracle, span.start, TypeOrExpression, annotate))
    }

    /// The initialisers of a constructor.
    pub fn member_initializers(
        &self,
        span: Span,
        oracle: &mut dyn NameOracle<'s>,
    ) -> ParseResult<&'s [MemberInitializer<'s>]> {
        let annotate = Annotator::member_initializers;
        self.filling(span, request!(self, oracle, span.start, MemberInitializers, annotate))
    }

    fn cached<'a>(
        &'a self,
        goal: Goal,
        position: u32,
        oracle: &'a mut dyn NameOracle<'s>,
        annotate: impl FnOnce(&mut Annotator<'a, 's>) -> Scan<'s, ()>,
    ) -> ParseResult<(Parsed<'s>, u32)> {
        if let Some(&known) = self.results.borrow().get(&(goal, position)) {
            return Ok(known);
        }
        let result = Annotator::new(self, oracle, position).run(goal, annotate)?;
        self.results.borrow_mut().insert((goal, position), result);
        Ok(result)
    }

    /// The node, if it took all the tokens of `span`.
    fn filling<T>(&self, span: Span, parsed: ParseResult<(T, u32)>) -> ParseResult<T> {
        match parsed? {
            (node, end) if end == span.end => Ok(node),
            (_, end) => {
                let position = end.min(span.end);
                Err(SyntaxError {
                    position,
                    kind: SyntaxErrorKind::Unexpected(self.kind(position)),
                })
            }
        }
    }
}
