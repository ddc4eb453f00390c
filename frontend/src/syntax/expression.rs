//! Expressions and initialisers.

use super::{
    Attribute, FunctionChunk, Identifier, Name, Parameter, SpecifierFlags, TemplateArgument,
    TemplateHead, TypeId,
};
use crate::{Span, Symbol};

#[derive(Clone, Copy, Debug)]
pub struct Expr<'s> {
    pub kind: ExprKind<'s>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'s> {
    /// The token at `span.start`, undecoded.
    Number,
    /// The token at `span.start`, undecoded.
    Character,
    /// The adjacent string tokens of `span`, undecoded.
    String,
    Bool(bool),
    Nullptr,
    /// `__null`.
    GnuNull,
    This,
    /// Also `__func__` and its relatives.
    Name(&'s Name<'s>),
    Paren(&'s Expr<'s>),
    /// A braced list: see `Parser::initializer_list`.
    Braced(Span),
    /// `pattern...` in a list of arguments.
    PackExpansion(&'s Expr<'s>),
    /// The operator is at `span.start`, or at `span.end - 1` when it is postfix.
    Unary {
        operator: UnaryOperator,
        operand: &'s Expr<'s>,
    },
    /// The operator is at `left.span.end`. A long chain is deep on the left: walk it in a loop.
    Binary {
        operator: BinaryOperator,
        left: &'s Expr<'s>,
        right: &'s Expr<'s>,
    },
    /// `operator` is that of a compound assignment.
    Assign {
        operator: Option<BinaryOperator>,
        left: &'s Expr<'s>,
        right: &'s Expr<'s>,
    },
    /// `then` is absent in GNU's `a ?: b`.
    Conditional {
        condition: &'s Expr<'s>,
        then: Option<&'s Expr<'s>>,
        otherwise: &'s Expr<'s>,
    },
    Call {
        callee: &'s Expr<'s>,
        arguments: &'s [Expr<'s>],
    },
    Subscript {
        base: &'s Expr<'s>,
        index: &'s Expr<'s>,
    },
    /// C++23's `base[a, b]`, `base[]` and `base[pack...]`.
    Subscripts {
        base: &'s Expr<'s>,
        indices: &'s [Expr<'s>],
    },
    Member {
        base: &'s Expr<'s>,
        is_arrow: bool,
        name: &'s Name<'s>,
    },
    CStyleCast {
        target: &'s TypeId<'s>,
        operand: &'s Expr<'s>,
    },
    NamedCast {
        kind: NamedCast,
        target: &'s TypeId<'s>,
        operand: &'s Expr<'s>,
    },
    /// `T(a, b)` or `T{a, b}`.
    FunctionalCast {
        target: &'s TypeId<'s>,
        initializer: Initializer<'s>,
    },
    CompoundLiteral {
        target: &'s TypeId<'s>,
        braces: Span,
    },
    Sizeof(TypeOrExpr<'s>),
    SizeofPack(Identifier),
    /// `is_gnu` tells `__alignof__` from `alignof` and `_Alignof`.
    Alignof {
        operand: TypeOrExpr<'s>,
        is_gnu: bool,
    },
    Typeid(TypeOrExpr<'s>),
    Noexcept(&'s Expr<'s>),
    New(&'s New<'s>),
    Delete {
        global: bool,
        is_array: bool,
        operand: &'s Expr<'s>,
    },
    Throw(Option<&'s Expr<'s>>),
    CoYield(&'s Expr<'s>),
    Lambda(&'s Lambda<'s>),
    /// `(left op ... op right)`. `operator` is `Binary`, `Assign` or `CompoundAssign`.
    Fold {
        operator: super::OverloadedOperator,
        left: Option<&'s Expr<'s>>,
        right: Option<&'s Expr<'s>>,
    },
    /// See `Parser::requirement` for the body.
    Requires {
        parameters: &'s [Parameter<'s>],
        body: Span,
    },
    /// GNU's `({ ... })`, with the span of the braces.
    Statement(Span),
    /// GNU's `&&label`.
    LabelAddress(Identifier),
    Generic {
        controlling: &'s Expr<'s>,
        associations: &'s [GenericAssociation<'s>],
    },
    VaArg {
        list: &'s Expr<'s>,
        target: &'s TypeId<'s>,
    },
    /// The first designator is always a field.
    Offsetof {
        record: &'s TypeId<'s>,
        designators: &'s [Designator<'s>],
    },
    BitCast {
        target: &'s TypeId<'s>,
        operand: &'s Expr<'s>,
    },
    ConvertVector {
        operand: &'s Expr<'s>,
        target: &'s TypeId<'s>,
    },
    /// `__is_*`, `__has_*` and `__builtin_types_compatible_p`.
    TypeTrait {
        name: Symbol,
        arguments: &'s [TemplateArgument<'s>],
    },
}

#[derive(Clone, Copy, Debug)]
pub enum TypeOrExpr<'s> {
    Type(&'s TypeId<'s>),
    Expression(&'s Expr<'s>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOperator {
    Plus,
    Minus,
    Not,
    Complement,
    Dereference,
    AddressOf,
    PreIncrement,
    PreDecrement,
    PostIncrement,
    PostDecrement,
    Real,
    Imaginary,
    CoAwait,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOperator {
    /// `.*`
    MemberPointer,
    /// `->*`
    ArrowMemberPointer,
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    ThreeWay,
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    Equal,
    NotEqual,
    BitAnd,
    BitXor,
    BitOr,
    LogicalAnd,
    LogicalOr,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NamedCast {
    Static,
    Dynamic,
    Const,
    Reinterpret,
}

/// Code that, inside a class, can only be parsed once the class is complete.
#[derive(Clone, Copy, Debug)]
pub enum Lazy<'s> {
    Parsed(&'s Expr<'s>),
    /// For `Parser::expression`.
    Deferred(Span),
}

#[derive(Clone, Copy, Debug)]
pub enum Initializer<'s> {
    /// `= value`; in `= {...}` the value is [`ExprKind::Braced`].
    Equals(Lazy<'s>),
    Parens {
        arguments: &'s [Expr<'s>],
        span: Span,
    },
    Braced(Span),
}

/// The inside of a braced initialiser.
#[derive(Clone, Copy, Debug)]
pub struct InitializerList<'s> {
    pub elements: &'s [InitializerElement<'s>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct InitializerElement<'s> {
    pub designators: &'s [Designator<'s>],
    /// May be [`ExprKind::Braced`] or [`ExprKind::PackExpansion`].
    pub value: Expr<'s>,
}

#[derive(Clone, Copy, Debug)]
pub enum Designator<'s> {
    Field(Identifier),
    Index(&'s Expr<'s>),
    /// GNU's `[first ... last]`.
    Range(&'s Expr<'s>, &'s Expr<'s>),
}

#[derive(Clone, Copy, Debug)]
pub struct GenericAssociation<'s> {
    /// Absent for `default`.
    pub matched: Option<&'s TypeId<'s>>,
    pub value: Expr<'s>,
}

#[derive(Clone, Copy, Debug)]
pub struct New<'s> {
    pub global: bool,
    pub placement: &'s [Expr<'s>],
    /// In `new T[n]` the first chunk of the declarator is the array, whose size need not be constant.
    pub allocated: &'s TypeId<'s>,
    pub initializer: Option<Initializer<'s>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Lambda<'s> {
    pub default_capture: Option<CaptureMode>,
    pub captures: &'s [Capture<'s>],
    pub template_head: Option<&'s TemplateHead<'s>>,
    /// Empty when the lambda has no parameter list.
    pub function: &'s FunctionChunk<'s>,
    /// `MUTABLE`, `CONSTEXPR`, `CONSTEVAL`.
    pub flags: SpecifierFlags,
    pub requires: Option<&'s Expr<'s>>,
    pub attributes: &'s [Attribute<'s>],
    pub body: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CaptureMode {
    ByCopy,
    ByReference,
}

#[derive(Clone, Copy, Debug)]
pub struct Capture<'s> {
    /// `this` is by reference and `*this` by copy.
    pub mode: CaptureMode,
    /// Absent for `this` and `*this`.
    pub name: Option<Identifier>,
    pub initializer: Option<Initializer<'s>>,
    pub is_pack: bool,
    pub span: Span,
}
