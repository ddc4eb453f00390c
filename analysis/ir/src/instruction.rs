//! Instructions and terminators.

use cvet_frontend::Span;
use serde::{Deserialize, Serialize};

use super::{BlockId, FieldId, FunctionId, GlobalId, LocalId, Name, Scalar, SlotId, TypeId};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Operand {
    Slot(SlotId),
    /// The bits of a constant, which [`Scalar::wrap`] turns into its value. Null is a pointer zero.
    Integer(i64, Scalar),
    /// The address of a local.
    Local(LocalId),
    /// The address of a global.
    Global(GlobalId),
    Function(FunctionId),
    /// A floating constant, as the bits of an `f64`.
    Float(u64, Scalar),
    /// Initialised but not tracked: a label's address or a pointer to a virtual function.
    Unknown(Scalar),
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub operation: Operation,
    /// The whole expression or declarator. For a load, the lvalue that is read.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Operation {
    /// A variable in a slot is declared without an initialiser.
    Declare {
        slot: SlotId,
    },
    /// Every write of a named slot is an `Assign`, with the value already converted.
    Assign {
        dest: SlotId,
        value: Operand,
        is_initialization: bool,
    },
    Unary {
        dest: SlotId,
        operator: UnaryOperator,
        operand: Operand,
    },
    /// Both operands have one type, except in a shift. Pointers are only compared.
    Binary {
        dest: SlotId,
        operator: BinaryOperator,
        left: Operand,
        right: Operand,
    },
    /// Converts to the type of `dest`. A cast between pointer types needs no instruction.
    Cast {
        dest: SlotId,
        value: Operand,
    },
    /// The address of a field or base class, or with a negative offset, of the derived object.
    Member {
        dest: SlotId,
        base: Operand,
        offset: i64,
        size: u64,
        member: Member,
        field: Option<FieldId>,
    },
    /// `base + index * stride`, for an index of any integer type. `p - n` has a negative stride.
    /// `length` is the declared length when `base` is an array, other than a flexible last member.
    Element {
        dest: SlotId,
        base: Operand,
        index: Operand,
        stride: i64,
        length: Option<u64>,
    },
    /// `(left - right) / stride`.
    PointerDifference {
        dest: SlotId,
        left: Operand,
        right: Operand,
        stride: u64,
    },
    Load {
        dest: SlotId,
        address: Operand,
        access: Access,
    },
    Store {
        address: Operand,
        value: Operand,
        access: Access,
    },
    /// A trivial copy of an object, uninitialised parts included.
    CopyMemory {
        to: Operand,
        from: Operand,
        size: u64,
    },
    ZeroMemory {
        address: Operand,
        size: u64,
    },
    /// The bytes get unknown values, to the end of the object if there is no size. What they
    /// pointed to escapes, but the object does not. It stands for a long run of constructors,
    /// destructors or initialisers.
    ForgetMemory {
        address: Operand,
        size: Option<u64>,
    },
    /// A reference is bound to `address`, which came from dereferencing a pointer.
    BindReference {
        address: Operand,
    },
    /// The local comes to life uninitialised. A variable-length array has its number of
    /// elements, unconverted, and the size in bytes of one.
    StartLifetime {
        local: LocalId,
        variable_length: Option<(Operand, Operand)>,
    },
    /// Follows the destructor or cleanup, if any. A return ends the remaining lifetimes itself.
    EndLifetime {
        local: LocalId,
    },
    Call(Box<Call>),
    /// The allocation of a new-expression that uses a replaceable global `operator new`.
    /// Initialisation follows. `ty` is the element type, and `size` is the total.
    New {
        dest: SlotId,
        size: Operand,
        ty: TypeId,
        is_array: bool,
        may_be_null: bool,
    },
    /// The deallocation of a delete-expression, after the destructor. The pointer may be null.
    Delete {
        pointer: Operand,
        ty: TypeId,
        is_array: bool,
    },
    /// A polymorphic object becomes a `class`: in its constructor after the bases, and at the
    /// start of its destructor.
    SetDynamicType {
        object: Operand,
        class: TypeId,
    },
    /// Gives the address of the exception being handled, adjusted to the handler's type.
    BeginCatch {
        dest: SlotId,
    },
    /// Understood, but with effects that are not modelled, such as `asm` or an atomic operation:
    /// `dests` get unknown values, and whatever `operands` can reach may have changed.
    Clobber {
        dests: Vec<SlotId>,
        operands: Vec<Operand>,
    },
    /// Code that was not understood. The engine forgets all that it knows about the function's
    /// variables and memory, so no report rests on it.
    Opaque {
        dest: Option<SlotId>,
    },
}

#[derive(Clone, Debug)]
pub enum Member {
    /// The name is empty for an anonymous struct or union.
    Field(Name),
    /// A conversion between base and derived, which keeps a null pointer null.
    Base,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct Access {
    /// Volatile or atomic: a load gives an unknown value.
    pub is_volatile: bool,
    /// The store initialises an object and does not assign to it.
    pub is_initialization: bool,
    pub bit_field: Option<BitField>,
}

/// The address is that of the byte with the field's first bit, so `offset` is below eight.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct BitField {
    pub offset: u8,
    pub width: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum UnaryOperator {
    Negate,
    Complement,
    Not,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, PartialOrd, Ord, Serialize, Deserialize)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl BinaryOperator {
    pub fn is_comparison(self) -> bool {
        use BinaryOperator::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }

    /// The comparison that holds exactly when this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
            other => other,
        }
    }

    /// The comparison that means the same with its operands exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
            other => other,
        }
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::ShiftLeft => "<<",
            Self::ShiftRight => ">>",
            Self::And => "&",
            Self::Or => "|",
            Self::Xor => "^",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    /// The object of a member function, constructor or destructor comes first.
    pub arguments: Vec<Argument>,
    /// Receives a scalar result or the address of a returned reference.
    pub dest: Option<SlotId>,
    /// Where to build a result that is returned as an object, and its size.
    pub result_address: Option<(Operand, u64)>,
    /// Where an exception goes. With `None` it leaves the function.
    pub unwind: Option<BlockId>,
    /// Not written in the source: a destructor at the end of a lifetime, or a cleanup function.
    pub is_implicit: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Callee {
    Direct(FunctionId),
    /// Dispatched on the dynamic type of the first argument.
    Virtual(FunctionId),
    Indirect(Operand),
}

#[derive(Clone, Copy, Debug)]
pub struct Argument {
    pub value: Operand,
    /// The parameter's, or for a variadic or unprototyped call the argument's own.
    pub passing: super::Passing,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub enum Terminator {
    Goto(BlockId),
    /// Tests any scalar against zero. `!`, `&&`, `||` and `?:` in a condition become branches.
    Branch {
        condition: Operand,
        if_true: BlockId,
        if_false: BlockId,
        kind: BranchKind,
    },
    Switch {
        value: Operand,
        cases: Vec<SwitchCase>,
        default: BlockId,
    },
    /// Goes to any of the blocks. All computed gotos of a function share one of these.
    Choose(Vec<BlockId>),
    /// Has no value in a `void` function, for an object result, or on falling off the end.
    Return(Option<Operand>),
    /// Throws the object at an address. With `None` it rethrows, or goes on unwinding after cleanups.
    Throw {
        exception: Option<(Operand, TypeId)>,
        unwind: Option<BlockId>,
    },
    /// Goes to the first handler for the exception in flight; a handler for `None` takes any.
    Catch {
        handlers: Vec<(Option<TypeId>, BlockId)>,
        otherwise: Option<BlockId>,
    },
    /// Also follows a call of a function that is declared not to return.
    #[default]
    Unreachable,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum BranchKind {
    /// The condition of an `if` or `?:`, or an operand of `&&` or `||`.
    Condition,
    /// The same, written in the body of a macro whose expansion has these tokens. Such a test says
    /// what the macro can cope with, and not what it is given.
    Macro(Span),
    Loop,
    /// Not written in the source, so it gets no note: the null test of `delete`, a guard of a
    /// static local, the flag of a conditional temporary.
    Implicit,
}

#[derive(Clone, Copy, Debug)]
pub struct SwitchCase {
    pub low: i128,
    pub high: i128,
    pub target: BlockId,
    pub span: Span,
}
