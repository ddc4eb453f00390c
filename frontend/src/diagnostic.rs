//! Errors and warnings of the lexer and the preprocessor.

use crate::Loc;

/// A located problem. Later stages can use it with kinds of their own.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Diagnostic<Kind = DiagnosticKind> {
    pub loc: Loc,
    pub kind: Kind,
}

#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
pub enum DiagnosticKind {
    #[error("'{0}' file not found")]
    IncludeNotFound(String),
    #[error("#error {0}")]
    ErrorDirective(String),
    #[error("#warning {0}")]
    WarningDirective(String),
}

impl DiagnosticKind {
    pub fn is_error(&self) -> bool {
        !matches!(self, Self::WarningDirective(_))
    }
}
