//! Expressions.
//!
//! No expression has a reference type: it is an lvalue or xvalue of the referred type. Every
//! conversion is a node, in C too. In every C++ version a class prvalue initialises its result
//! object directly, and becomes an object of its own only under a [`ExprKind::MaterializeTemporary`].

use std::sync::Arc;

use cvet_frontend::{Span, Symbol};

use super::{DeclId, ExprId, StmtId, TemplateArgument, Type, ValueId};

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub category: Category,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Category {
    PrValue,
    LValue,
    XValue,
}

/// Shared, so that copying a node out of the arena is cheap.
pub type ExprList = Arc<[ExprId]>;

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// What could not be typed. It may have done anything.
    Error,
    /// In a template that nothing instantiates: code whose meaning rests on the arguments, with
    /// the operands and variables in it that have one of their own. It has the error type.
    Dependent(ExprList),
    IntegerLiteral(u64),
    FloatingLiteral(f64),
    /// The imaginary literal `2.0i`.
    ImaginaryLiteral(ExprId),
    CharacterLiteral(i64),
    BoolLiteral(bool),
    /// `nullptr`, or GNU's `__null` when the type is an integer.
    NullLiteral,
    /// Little-endian code units of the element type, with no terminator. Also `__func__`. It takes
    /// the type of an array that it initialises.
    StringLiteral(Arc<[u8]>),
    /// An integer that sema worked out.
    Computed {
        value: i128,
        origin: ComputedFrom,
    },
    /// A non-type template argument that is not an integer.
    TemplateValue(ValueId),
    /// A variable, function, enumerator or binding. Inside a lambda it may name a captured variable,
    /// which is then found in the closure's field for that capture.
    DeclRef(DeclId),
    /// Inside a lambda, the captured `this`.
    This {
        is_implicit: bool,
    },
    Paren(ExprId),
    Unary {
        operator: UnaryOperator,
        operand: ExprId,
    },
    /// The operands of `&&` and `||` are scalars in C, and `bool` in C++.
    Binary {
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
        operator_token: u32,
    },
    /// `left op= right`: left is converted to `computation`, combined, and converted back.
    CompoundAssign {
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
        computation: Type,
        operator_token: u32,
    },
    Conditional {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    /// `common ?: otherwise`. `condition` and `then` are built on an [`ExprKind::OpaqueValue`].
    BinaryConditional {
        common: ExprId,
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    /// The value of an expression that an enclosing node has already evaluated.
    OpaqueValue(ExprId),
    Cast {
        kind: CastKind,
        style: CastStyle,
        operand: ExprId,
    },
    /// `base` is the pointer or vector, on whichever side it was written.
    Subscript {
        base: ExprId,
        index: ExprId,
    },
    /// A field, method, static member or enumerator. `base` is already converted to the member's
    /// class, and anonymous members are spelled out. `is_qualified` rules out virtual dispatch.
    Member {
        base: ExprId,
        member: DeclId,
        is_arrow: bool,
        is_qualified: bool,
    },
    /// The callee is a pointer to a function. Arguments are converted, defaults included.
    Call {
        callee: ExprId,
        arguments: ExprList,
    },
    /// The callee is a `Member`, or a `.*` or `->*`, perhaps in parentheses.
    MemberCall {
        callee: ExprId,
        arguments: ExprList,
    },
    /// For a method, the first argument is the object, as a glvalue.
    OperatorCall {
        operator: Operator,
        function: DeclId,
        arguments: ExprList,
        operator_token: u32,
    },
    Construct(Construct),
    /// A default argument. The inner expression is shared among calls.
    DefaultArgument(ExprId),
    /// A default member initialiser, in which `this` is the object being initialised.
    DefaultInit(ExprId),
    /// Destroyed at the end of the full expression, unless a reference variable extends its life.
    MaterializeTemporary {
        value: ExprId,
        extended_by: Option<DeclId>,
    },
    /// Initialises an aggregate or vector. Designators are resolved and braces restored.
    InitList(Arc<InitList>),
    /// `{}` or `T()` for a type with no constructor to run: all zero.
    ZeroInit,
    /// Makes a `std::initializer_list` from a materialised array.
    StdInitializerList(ExprId),
    /// Copies an array element by element. `element` is built on an [`ExprKind::ArrayInitIndex`].
    ArrayInitLoop {
        element: ExprId,
    },
    ArrayInitIndex,
    CompoundLiteral {
        initializer: ExprId,
        is_static: bool,
    },
    /// `sizeof` or `alignof`. The value is missing only for a variable-length array.
    SizeOf {
        is_alignment: bool,
        operand_type: Type,
        operand: Option<ExprId>,
        value: Option<u64>,
    },
    /// The value is that of the compound statement's last expression statement.
    StmtExpr(StmtId),
    /// `_Generic` or `__builtin_choose_expr`, and the operand that it chose.
    Selection(ExprId),
    VaArg(ExprId),
    AddressOfLabel(DeclId),
    New(Arc<New>),
    Delete {
        operand: ExprId,
        is_array: bool,
        deallocator: Option<DeclId>,
    },
    Throw(Option<ExprId>),
    Await(Await),
    Lambda(Arc<Lambda>),
    TypeId {
        operand_type: Type,
        operand: Option<ExprId>,
    },
    /// `object.~T()` for a scalar `T`.
    PseudoDestructorCall(ExprId),

    // The rest exists only while sema works.
    /// A value of its type and category, as `declval` gives.
    Invented,
    Overloads(Arc<Overloads>),
    BracedList(Arc<[BracedElement]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ComputedFrom {
    TemplateArgument,
    OffsetOf,
    PackSize,
    Noexcept,
    TypeTrait,
    Constraint,
    Builtin,
}

#[derive(Clone, Debug)]
pub struct Construct {
    /// For an array type it runs on each element.
    pub constructor: DeclId,
    pub arguments: ExprList,
    /// The object is zeroed first.
    pub is_zeroed: bool,
    pub is_list: bool,
    /// Written as `T(a, b)` or `T{a}`.
    pub is_temporary_object: bool,
}

#[derive(Debug)]
pub struct InitList {
    /// In the order in which they run; a later one overrides an earlier one. The rest is zero.
    pub elements: Vec<(Subobject, ExprId)>,
    /// Initialises the array elements that are not listed, if zero will not do.
    pub filler: Option<ExprId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subobject {
    Elements { first: u64, count: u64 },
    Field(DeclId),
    Base(DeclId),
}

#[derive(Debug)]
pub struct New {
    /// The element type, for an array.
    pub allocated: Type,
    pub array_length: Option<ExprId>,
    pub allocator: Option<DeclId>,
    pub placement: Vec<ExprId>,
    /// For an array it has an array type, of unknown length unless that is constant.
    pub initializer: Option<ExprId>,
}

/// `co_await`, or `co_yield`, which awaits what the promise makes of the value.
#[derive(Clone, Copy, Debug)]
pub struct Await {
    /// A glvalue. The two calls are built on an [`ExprKind::OpaqueValue`] of it.
    pub awaiter: ExprId,
    /// Whether the coroutine goes on without being suspended.
    pub ready: ExprId,
    /// Gives the result.
    pub resume: ExprId,
    pub is_yield: bool,
}

#[derive(Debug)]
pub struct Lambda {
    pub closure: DeclId,
    /// A function, or a template for a generic lambda.
    pub call_operator: DeclId,
    pub captures: Vec<Capture>,
}

#[derive(Clone, Copy, Debug)]
pub struct Capture {
    /// `None` for `this`.
    pub variable: Option<DeclId>,
    /// The closure's field: a reference for a capture by reference, a pointer for `this`, and the
    /// object itself for `*this`.
    pub field: DeclId,
    pub initializer: ExprId,
    pub is_implicit: bool,
}

/// Functions and templates among which a call or a target type has yet to choose.
#[derive(Clone, Debug)]
pub struct Overloads {
    pub name: super::DeclName,
    pub candidates: Vec<DeclId>,
    pub template_arguments: Option<Vec<WrittenArgument>>,
    /// The class in which the name was looked up.
    pub naming_class: Option<DeclId>,
    pub is_qualified: bool,
    /// Written as `&name`.
    pub is_address: bool,
}

/// A template argument before it has met its parameter.
#[derive(Clone, Copy, Debug)]
pub enum WrittenArgument {
    Resolved(TemplateArgument),
    Expression(ExprId),
}

#[derive(Clone, Debug)]
pub struct BracedElement {
    pub designators: Box<[Designator]>,
    pub value: ExprId,
}

#[derive(Clone, Copy, Debug)]
pub enum Designator {
    Field(Symbol),
    Elements { first: u64, last: u64 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CastStyle {
    Implicit,
    CStyle,
    Functional,
    Static,
    Dynamic,
    Const,
    Reinterpret,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CastKind {
    /// Only qualifiers or the value category change.
    NoOp,
    LValueToRValue,
    ArrayToPointerDecay,
    FunctionToPointerDecay,
    NullToPointer,
    NullToMemberPointer,
    /// Between pointers, or between vectors.
    BitCast,
    LValueBitCast,
    /// `__builtin_bit_cast`, of a glvalue.
    LValueToRValueBitCast,
    IntegralCast,
    IntegralToBoolean,
    IntegralToFloating,
    IntegralToPointer,
    FloatingCast,
    FloatingToBoolean,
    FloatingToIntegral,
    PointerToBoolean,
    PointerToIntegral,
    MemberPointerToBoolean,
    MemberPointerCast,
    /// Of a pointer or a glvalue, over any number of levels. See `Ast::base_path`.
    DerivedToBase,
    BaseToDerived,
    Dynamic,
    ToVoid,
    ToUnion,
    /// To, from or between complex types.
    Complex,
    /// A scalar spread over a vector, or an element-wise conversion.
    Vector,
    /// The operand is the call of the conversion function.
    UserDefinedConversion,
    /// The operand is the `Construct`.
    ConstructorConversion,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOperator {
    Plus,
    Minus,
    Not,
    Complement,
    Deref,
    /// Of a `DeclRef` to a non-static member, it makes a member pointer.
    AddressOf,
    PreIncrement,
    PreDecrement,
    PostIncrement,
    PostDecrement,
    Real,
    Imaginary,
    Extension,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOperator {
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
    And,
    Or,
    Assign,
    Comma,
    /// `.*`
    MemberPointer,
    /// `->*`
    ArrowMemberPointer,
}

/// What can follow `operator`. Unary `+`, `-`, `*` and `&` go by their binary names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Binary(BinaryOperator),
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
