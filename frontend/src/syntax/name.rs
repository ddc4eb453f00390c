//! Names, as written.

use super::{BinaryOperator, Expr, TemplateArgument, TypeId};
use crate::{Span, Symbol};

/// One identifier and the index of its token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identifier {
    pub symbol: Symbol,
    pub position: u32,
}

/// A possibly qualified name, such as `::A<int>::template f<3>`.
#[derive(Clone, Copy, Debug)]
pub struct Name<'s> {
    /// It starts with `::`.
    pub global: bool,
    pub qualifier: &'s [Segment<'s>],
    pub last: UnqualifiedName<'s>,
    /// The arguments after `last`; `f<>` has an empty list.
    pub template_arguments: Option<&'s [TemplateArgument<'s>]>,
    /// The index of the first token of `last`.
    pub last_position: u32,
    pub span: Span,
}

impl Name<'_> {
    pub fn from_identifier(identifier: Identifier) -> Self {
        Name {
            global: false,
            qualifier: &[],
            last: UnqualifiedName::Identifier(identifier.symbol),
            template_arguments: None,
            last_position: identifier.position,
            span: Span { start: identifier.position, end: identifier.position + 1 },
        }
    }

    pub fn is_qualified(&self) -> bool {
        self.global || !self.qualifier.is_empty()
    }

    /// The last part, when it is an identifier.
    pub fn identifier(&self) -> Option<Symbol> {
        match self.last {
            UnqualifiedName::Identifier(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// The identifier, when the name is nothing more.
    pub fn as_simple(&self) -> Option<Symbol> {
        self.identifier().filter(|_| !self.is_qualified() && self.template_arguments.is_none())
    }
}

/// What precedes one `::`.
#[derive(Clone, Copy, Debug)]
pub enum Segment<'s> {
    Named { identifier: Identifier, template_arguments: Option<&'s [TemplateArgument<'s>]> },
    Decltype(&'s Expr<'s>),
}

#[derive(Clone, Copy, Debug)]
pub enum UnqualifiedName<'s> {
    /// Also the name of a constructor.
    Identifier(Symbol),
    Operator(OverloadedOperator),
    Conversion(&'s TypeId<'s>),
    /// `~T`. The arguments of `~T<int>` are the name's.
    Destructor(Symbol),
    /// `~decltype(x)`.
    DecltypeDestructor(&'s Expr<'s>),
    /// `operator""_suffix`.
    LiteralOperator(Symbol),
}

/// What follows `operator`. Unary `+`, `-`, `*` and `&` are named by their binary forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OverloadedOperator {
    Binary(BinaryOperator),
    Assign,
    CompoundAssign(BinaryOperator),
    Not,
    Complement,
    Increment,
    Decrement,
    Arrow,
    Call,
    Subscript,
    New,
    NewArray,
    Delete,
    DeleteArray,
    CoAwait,
}
