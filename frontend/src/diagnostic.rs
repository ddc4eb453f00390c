//! Errors and warnings of the lexer and the preprocessor.

use crate::Loc;
use crate::literal::LiteralError;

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
    #[error("cannot read '{name}': {reason}")]
    UnreadableInclude { name: String, reason: String },
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("unterminated {0}")]
    Unterminated(&'static str),
    #[error("invalid preprocessing directive #{0}")]
    UnknownDirective(String),
    #[error("#{0} without #if")]
    UnmatchedConditional(String),
    #[error("#{0} after #else")]
    BranchAfterElse(String),
    #[error("'##' cannot appear at either end of a macro's body")]
    PasteAtEdge,
    #[error("pasting forms '{0}', which is not a token")]
    InvalidPaste(String),
    #[error("macro '{name}' takes {expected} arguments, but is given {given}")]
    ArgumentCount { name: String, expected: usize, given: usize },
    #[error("division by zero in a preprocessor condition")]
    DivisionByZero,
    #[error(transparent)]
    Literal(#[from] LiteralError),
    #[error("{} exceeds the limit of {}", .0.subject, .0.value)]
    LimitExceeded(Limit),
}

impl DiagnosticKind {
    pub fn is_error(&self) -> bool {
        !matches!(self, Self::WarningDirective(_))
    }
}

/// A bound on the preprocessor's work, far above what real code needs.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Limit {
    subject: &'static str,
    pub value: usize,
}

impl Limit {
    pub const INCLUDE_DEPTH: Self = Self { subject: "the nesting of #include", value: 200 };
    pub const INCLUSIONS: Self = Self { subject: "the number of included files", value: 200_000 };
    pub const SOURCE_BYTES: Self =
        Self { subject: "the size of all included text", value: 1 << 31 };
    pub const TOKENS: Self = Self { subject: "the number of tokens", value: 1 << 25 };
    pub const EXPANDED_TOKENS: Self =
        Self { subject: "the number of tokens in macro expansions", value: 1 << 24 };
    pub const MADE_BYTES: Self =
        Self { subject: "the size of the text made by '#' and '##'", value: 1 << 25 };
    pub const NESTING: Self =
        Self { subject: "the nesting of macro arguments or conditions", value: 1024 };
}
