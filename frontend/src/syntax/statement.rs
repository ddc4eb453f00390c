//! Statements. A compound construct comes as its head alone: the client owns the nesting.

use super::{Attribute, CatchParameter, Declaration, Expr, Identifier};
use crate::Span;

#[derive(Clone, Copy, Debug)]
pub struct Statement<'s> {
    pub kind: StatementKind<'s>,
    pub attributes: &'s [Attribute<'s>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum StatementKind<'s> {
    Null,
    Expression(&'s Expr<'s>),
    Declaration(&'s Declaration<'s>),
    Compound(Span),
    Label(Identifier),
    /// GNU's `__label__ a, b;`.
    LocalLabels(&'s [Identifier]),
    /// `last` ends a GNU case range.
    Case {
        value: &'s Expr<'s>,
        last: Option<&'s Expr<'s>>,
    },
    Default,
    If {
        is_constexpr: bool,
        init: Option<&'s Statement<'s>>,
        condition: Condition<'s>,
    },
    Switch {
        init: Option<&'s Statement<'s>>,
        condition: Condition<'s>,
    },
    /// Also the tail of a `do`, without its `;`.
    While(Condition<'s>),
    Do,
    For {
        init: Option<&'s Statement<'s>>,
        condition: Option<Condition<'s>>,
        step: Option<&'s Expr<'s>>,
    },
    /// `variable` is a simple declaration or a structured binding, with no initialiser.
    RangeFor {
        init: Option<&'s Statement<'s>>,
        variable: &'s Declaration<'s>,
        range: &'s Expr<'s>,
    },
    Return(Option<&'s Expr<'s>>),
    CoReturn(Option<&'s Expr<'s>>),
    Break,
    Continue,
    Goto(Identifier),
    ComputedGoto(&'s Expr<'s>),
    Try,
    Catch(CatchParameter<'s>),
    Asm(&'s Asm<'s>),
}

#[derive(Clone, Copy, Debug)]
pub enum Condition<'s> {
    Expression(&'s Expr<'s>),
    /// A simple declaration of one initialised variable.
    Declaration(&'s Declaration<'s>),
    /// Of `if consteval` and `if !consteval`.
    Consteval {
        position: u32,
        is_negated: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Asm<'s> {
    pub outputs: &'s [AsmOperand<'s>],
    pub inputs: &'s [AsmOperand<'s>],
    /// Each is a run of string tokens.
    pub clobbers: &'s [Span],
    pub labels: &'s [Identifier],
}

#[derive(Clone, Copy, Debug)]
pub struct AsmOperand<'s> {
    /// A run of string tokens.
    pub constraint: Span,
    pub value: &'s Expr<'s>,
}
