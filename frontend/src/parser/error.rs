//! Syntax errors.

use crate::TokenKind;

pub type ParseResult<T> = Result<T, SyntaxError>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind}")]
pub struct SyntaxError {
    /// The index of the offending token.
    pub position: u32,
    pub kind: SyntaxErrorKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SyntaxErrorKind {
    #[error("expected {} before {}", describe(*.expected), describe(*.found))]
    ExpectedToken { expected: TokenKind, found: TokenKind },
    #[error("expected {expected} before {}", describe(*.found))]
    Expected { expected: &'static str, found: TokenKind },
    #[error("unexpected {}", describe(*.0))]
    Unexpected(TokenKind),
    #[error("{} is never closed", describe(*.0))]
    Unclosed(TokenKind),
    #[error("these type specifiers cannot be combined")]
    ConflictingTypeSpecifiers,
    #[error("nesting is deeper than the limit of {0} levels")]
    TooDeep(u32),
    #[error("{0} are not supported")]
    Unsupported(&'static str),
}

fn describe(kind: TokenKind) -> String {
    if kind.is_keyword() || kind.is_punctuator() {
        format!("'{}'", kind.spelling())
    } else {
        kind.spelling().to_owned()
    }
}
