//! Statements. A condition is a scalar prvalue in C, and a `bool` in C++.

use cvet_frontend::Span;

use super::{DeclId, ExprId, StmtId};

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    /// With the closing `;`, if there is one.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    /// What could not be parsed. It may have done anything.
    Error,
    Null,
    /// `[[fallthrough]];`
    Fallthrough,
    Expr(ExprId),
    /// In the order in which they are initialised, hidden variables included.
    Decl(Vec<DeclId>),
    Compound(Vec<StmtId>),
    /// The branch that `if constexpr` discards in a template is a `Null`.
    If {
        init: Option<StmtId>,
        condition: Condition,
        then: StmtId,
        otherwise: Option<StmtId>,
        is_constexpr: bool,
    },
    Switch {
        init: Option<StmtId>,
        condition: Condition,
        body: StmtId,
    },
    /// `low` and `high` are the same unless it is a range. Both have the condition's type.
    Case {
        value: ExprId,
        low: i128,
        high: i128,
        body: StmtId,
    },
    Default(StmtId),
    While {
        condition: Condition,
        body: StmtId,
    },
    Do {
        body: StmtId,
        condition: ExprId,
    },
    For {
        init: Option<StmtId>,
        condition: Option<Condition>,
        step: Option<ExprId>,
        body: StmtId,
    },
    RangeFor(Box<RangeFor>),
    Label {
        label: DeclId,
        body: StmtId,
    },
    Goto(DeclId),
    IndirectGoto(ExprId),
    Break,
    Continue,
    /// The value initialises the result.
    Return(Option<ExprId>),
    /// `co_return`, with the call that hands the value to the promise.
    CoReturn(ExprId),
    Try {
        body: StmtId,
        handlers: Vec<StmtId>,
    },
    /// No variable means `catch (...)`.
    Catch {
        variable: Option<DeclId>,
        body: StmtId,
    },
    /// Outputs are lvalues.
    Asm {
        outputs: Vec<ExprId>,
        inputs: Vec<ExprId>,
        labels: Vec<DeclId>,
        clobbers_memory: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Condition {
    /// The `Decl` statement of `if (T x = ...)`.
    pub declaration: Option<StmtId>,
    pub value: ExprId,
}

/// `init; range; begin; end; for (; condition; step) { variable; body }`
#[derive(Clone, Debug)]
pub struct RangeFor {
    pub init: Option<StmtId>,
    pub range: StmtId,
    pub begin: StmtId,
    pub end: StmtId,
    pub condition: ExprId,
    pub step: ExprId,
    pub variable: StmtId,
    pub body: StmtId,
}
