//! Runs the generated parser over annotated terminals, and words its errors.

use lalrpop_util::{ParseError, lalrpop_mod};

use super::build::{Builder, Parsed};
use super::terminal::{Goal, Located, Terminal};
use super::{ParseResult, Parser, SyntaxError, SyntaxErrorKind};
use crate::TokenKind;

lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/parser/grammar.rs"
);

type GrammarError<'s> = ParseError<u32, Terminal<'s>, SyntaxError>;

impl<'s> Parser<'s> {
    /// Builds the node of `goal` from `terminals`, which cover the tokens before `end`.
    pub(super) fn reduce(
        &self,
        goal: Goal,
        terminals: &[Located<'s>],
        end: u32,
    ) -> ParseResult<Parsed<'s>> {
        self.run_grammar(goal, terminals, end).map_err(|error| self.explain(error, end))
    }

    /// The first error in `terminals`, which the annotator cut short at `stop`.
    pub(super) fn first_error(
        &self,
        goal: Goal,
        terminals: &[Located<'s>],
        end: u32,
        stop: SyntaxError,
    ) -> SyntaxError {
        let is_missing_token = matches!(stop.kind, SyntaxErrorKind::ExpectedToken { .. });
        match self.run_grammar(goal, terminals, end) {
            Ok(_) => stop,
            Err(ParseError::UnrecognizedEof { expected, .. })
                if !(is_missing_token && stop.position == end && wants_expression(&expected)) =>
            {
                stop
            }
            Err(error) => self.explain(error, end),
        }
    }

    fn run_grammar(
        &self,
        goal: Goal,
        terminals: &[Located<'s>],
        end: u32,
    ) -> Result<Parsed<'s>, GrammarError<'s>> {
        let build = Builder {
            tree: self.arena,
            tokens: self.tokens,
            interner: self.interner,
            language: self.language,
        };
        let start = terminals.first().map_or(end, |terminal| terminal.0);
        let selector = std::iter::once((start, Terminal::Start(goal), start));
        grammar::RequestParser::new().parse(&build, selector.chain(terminals.iter().copied()))
    }

    fn explain(&self, error: GrammarError<'s>, end: u32) -> SyntaxError {
        let (position, expected) = match error {
            ParseError::User { error } => return error,
            ParseError::UnrecognizedToken { token, expected } => (token.0, expected),
            ParseError::UnrecognizedEof { expected, .. } => (end, expected),
            ParseError::ExtraToken { token } => (token.0, Vec::new()),
            ParseError::InvalidToken { location } => (location, Vec::new()),
        };
        let found = self.kind(position);
        let closers = [TokenKind::Semicolon, TokenKind::RParen, TokenKind::RBracket];
        let closer = closers.into_iter().find(|closer| lists(&expected, closer.spelling()));
        let kind = if wants_expression(&expected) {
            SyntaxErrorKind::Expected { expected: "an expression", found }
        } else if let Some(expected) = closer {
            SyntaxErrorKind::ExpectedToken { expected, found }
        } else {
            SyntaxErrorKind::Unexpected(found)
        };
        SyntaxError { position, kind }
    }
}

fn wants_expression(expected: &[String]) -> bool {
    lists(expected, "number")
}

/// LALRPOP gives the names of terminals in quotes.
fn lists(expected: &[String], terminal: &str) -> bool {
    expected.iter().any(|name| name.trim_matches('"') == terminal)
}
