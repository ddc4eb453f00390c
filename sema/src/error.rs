//! What sema can object to. Errors are plain data, as most are dropped by overload resolution.

use cvet_frontend::Span;
use cvet_frontend::parser::{SyntaxError, SyntaxErrorKind};

use crate::ast::{Ast, DeclId, DeclName, Type, TypeList};

pub(crate) type Res<T> = Result<T, Error>;

#[derive(Clone, Debug)]
pub struct Error {
    /// The index of a token.
    pub position: u32,
    pub problem: Problem,
}

pub(crate) fn fail<T>(span: Span, problem: Problem) -> Res<T> {
    Err(Error::new(span, problem))
}

impl Error {
    pub(crate) fn new(span: Span, problem: Problem) -> Self {
        Error { position: span.start, problem }
    }
}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Self {
        Error { position: error.position, problem: Problem::Syntax(error.kind) }
    }
}

#[derive(Clone, Debug)]
pub enum Problem {
    Syntax(SyntaxErrorKind),
    Expression(crate::fault::Fault),
    /// It rests on a template parameter that has no argument yet.
    Dependent,
    /// It names a pack with no elements, so the enclosing expansion yields nothing.
    EmptyPack,
    /// It follows from an error that was already reported.
    Poisoned,
    /// Valid code that cvet does not handle, named in the plural.
    Unsupported(&'static str),
    LimitExceeded {
        what: &'static str,
        limit: u64,
    },
    Undeclared(DeclName),
    NoMember {
        scope: DeclId,
        name: DeclName,
    },
    AmbiguousName(DeclName),
    NotAType(DeclName),
    Incomplete(Type),
    Inaccessible(DeclId),
    Deleted(DeclId),
    Redefinition(DeclId),
    NoMatchingDeclaration(DeclName),
    UnsatisfiedConstraints(DeclId),
    StaticAssertion(Option<Box<str>>),
    NoViableFunction {
        name: DeclName,
        arguments: TypeList,
    },
    AmbiguousCall(DeclId, DeclId),
    NoConversion {
        from: Type,
        to: Type,
    },
    InvalidOperands(Type, Type),
    /// With the reason.
    NotConstant(&'static str),
    /// Breaks the rule that the text states.
    Invalid(&'static str),
    /// The text is followed by the type.
    InvalidType(&'static str, Type),
    /// The text is followed by the declaration's name.
    InvalidDecl(&'static str, DeclId),
}

impl Problem {
    pub fn message(&self, ast: &Ast) -> String {
        let ty = |ty: &Type| ast.type_name(*ty);
        let decl = |decl: &DeclId| ast.qualified_name(*decl);
        let name = |name: &DeclName| ast.name_text(*name);
        match self {
            Problem::Syntax(kind) => kind.to_string(),
            Problem::Expression(fault) => fault.describe(ast),
            Problem::Dependent => "a template parameter has no argument here".into(),
            Problem::EmptyPack => "a parameter pack is empty here".into(),
            Problem::Poisoned => "this depends on code that was not understood".into(),
            Problem::Unsupported(what) => format!("{what} are not supported"),
            Problem::LimitExceeded { what, limit } => {
                format!("{what} exceeds the limit of {limit}")
            }
            Problem::Undeclared(n) => format!("'{}' is not declared", name(n)),
            Problem::NoMember { scope, name: n } => {
                format!("no member named '{}' in '{}'", name(n), decl(scope))
            }
            Problem::AmbiguousName(n) => format!("'{}' is ambiguous", name(n)),
            Problem::NotAType(n) => format!("'{}' does not name a type", name(n)),
            Problem::Incomplete(t) => format!("the type '{}' is incomplete", ty(t)),
            Problem::Inaccessible(d) => format!("'{}' is not accessible here", decl(d)),
            Problem::Deleted(d) => format!("'{}' is deleted", decl(d)),
            Problem::Redefinition(d) => format!("'{}' is defined twice", decl(d)),
            Problem::NoMatchingDeclaration(n) => {
                format!("this does not match any declaration of '{}'", name(n))
            }
            Problem::UnsatisfiedConstraints(d) => {
                format!("the constraints of '{}' are not satisfied", decl(d))
            }
            Problem::StaticAssertion(None) => "static assertion failed".into(),
            Problem::StaticAssertion(Some(text)) => format!("static assertion failed: {text}"),
            Problem::NoViableFunction { name: n, arguments } => {
                let arguments: Vec<_> = ast.types.list(*arguments).iter().map(ty).collect();
                format!("no matching function for '{}({})'", name(n), arguments.join(", "))
            }
            Problem::AmbiguousCall(a, b) => {
                let (first, second) = (ty(&ast.type_of(*a)), ty(&ast.type_of(*b)));
                format!("the call of '{}' is ambiguous between '{first}' and '{second}'", decl(a))
            }
            Problem::NoConversion { from, to } => {
                format!("cannot convert '{}' to '{}'", ty(from), ty(to))
            }
            Problem::InvalidOperands(a, b) => {
                format!("invalid operands '{}' and '{}'", ty(a), ty(b))
            }
            Problem::NotConstant(reason) => format!("not a constant expression: {reason}"),
            Problem::Invalid(rule) => (*rule).into(),
            Problem::InvalidType(rule, t) => format!("{rule} '{}'", ty(t)),
            Problem::InvalidDecl(rule, d) => format!("{rule} '{}'", decl(d)),
        }
    }
}

/// An error that stands.
#[derive(Clone, Debug)]
pub struct ReportedError {
    pub error: Error,
    /// What was being instantiated and the token that asked for it, innermost first.
    pub instantiations: Vec<(DeclId, u32)>,
}

impl ReportedError {
    /// Whether the code may well be valid, and uses what cvet knowingly skips.
    pub fn is_unsupported(&self) -> bool {
        matches!(self.error.problem, Problem::Unsupported(_))
    }

    /// Whether it only repeats an earlier error, and so need not be shown.
    pub fn is_consequence(&self) -> bool {
        matches!(self.error.problem, Problem::Poisoned)
    }
}
