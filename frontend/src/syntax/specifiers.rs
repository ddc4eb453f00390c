//! Declaration specifiers, class and enumeration heads, and attributes.

use bitflags::bitflags;

use super::{Expr, Name, TypeId, TypeOrExpr};
use crate::builtins::Transform;
use crate::{Span, Symbol};

/// The specifiers of a declaration, whatever their order.
#[derive(Clone, Copy, Debug)]
pub struct Specifiers<'s> {
    pub storage: Option<StorageClass>,
    pub flags: SpecifierFlags,
    pub qualifiers: Qualifiers,
    pub type_specifier: TypeSpecifier<'s>,
    /// The condition of `explicit(...)`, which also sets `EXPLICIT`.
    pub explicit_condition: Option<&'s Expr<'s>>,
    pub attributes: &'s [Attribute<'s>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StorageClass {
    Typedef,
    Extern,
    Static,
    /// `auto` in C and C++98.
    Auto,
    Register,
}

bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct SpecifierFlags: u16 {
        const INLINE = 1;
        const CONSTEXPR = 1 << 1;
        const CONSTEVAL = 1 << 2;
        const CONSTINIT = 1 << 3;
        const VIRTUAL = 1 << 4;
        const EXPLICIT = 1 << 5;
        const FRIEND = 1 << 6;
        const MUTABLE = 1 << 7;
        const THREAD_LOCAL = 1 << 8;
        const NORETURN = 1 << 9;
        /// `_Complex`. Alone, its type specifier is `double`.
        const COMPLEX = 1 << 10;
        /// The `this` of an explicit object parameter.
        const THIS = 1 << 11;
        /// `signed` is written, which matters to a bit-field.
        const SIGNED = 1 << 12;
    }

    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Qualifiers: u8 {
        const CONST = 1;
        const VOLATILE = 1 << 1;
        const RESTRICT = 1 << 2;
        const ATOMIC = 1 << 3;
        /// Clang's `_Nonnull` and `_Nullable`, which are no part of the type.
        const NONNULL = 1 << 4;
        const NULLABLE = 1 << 5;
    }
}

#[derive(Clone, Copy, Debug)]
pub enum TypeSpecifier<'s> {
    /// Implicit `int` in C; a constructor, destructor, conversion or deduction guide in C++.
    None,
    Builtin(BuiltinType),
    /// Any named type, with or without `typename`; also a template without arguments.
    Named(&'s Name<'s>),
    /// `auto`, `__auto_type` or `decltype(auto)`, after the concept `constraint` if there is one.
    Auto {
        is_decltype: bool,
        constraint: Option<&'s Name<'s>>,
    },
    Decltype(&'s Expr<'s>),
    Typeof {
        operand: TypeOrExpr<'s>,
        is_unqualified: bool,
    },
    /// `_Atomic(T)`.
    Atomic(&'s TypeId<'s>),
    /// `__underlying_type(T)` and its like.
    Transform(Transform, &'s TypeId<'s>),
    /// `_BitInt(width)`.
    BitPrecise {
        width: &'s Expr<'s>,
        is_unsigned: bool,
    },
    Class(&'s ClassSpecifier<'s>),
    Enum(&'s EnumSpecifier<'s>),
}

/// A type spelled with keywords. `__builtin_va_list`, `__int128_t` and the like are typedef names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BuiltinType {
    Void,
    Bool,
    Char,
    SignedChar,
    UnsignedChar,
    WChar,
    Char8,
    Char16,
    Char32,
    Short,
    UnsignedShort,
    Int,
    UnsignedInt,
    Long,
    UnsignedLong,
    LongLong,
    UnsignedLongLong,
    Int128,
    UnsignedInt128,
    Float,
    Double,
    LongDouble,
    Float16,
    BFloat16,
    Float32,
    Float64,
    Float128,
    /// C++'s `_Float128`, which is not `__float128` as it is in C.
    IsoFloat128,
    Float32x,
    Float64x,
    Decimal32,
    Decimal64,
    Decimal128,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ClassKey {
    Struct,
    Class,
    Union,
}

/// A class definition, or an elaborated type specifier when there is no body.
#[derive(Clone, Copy, Debug)]
pub struct ClassSpecifier<'s> {
    pub key: ClassKey,
    pub name: Option<&'s Name<'s>>,
    pub is_final: bool,
    pub bases: &'s [BaseSpecifier<'s>],
    pub body: Option<Span>,
    /// Those after the key and those right after the body.
    pub attributes: &'s [Attribute<'s>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct BaseSpecifier<'s> {
    pub access: Option<Access>,
    pub is_virtual: bool,
    /// `Named` or `Decltype`.
    pub base: TypeSpecifier<'s>,
    pub is_expansion: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    Public,
    Protected,
    Private,
}

/// A definition, an opaque declaration (scoped or with an underlying type) or a mention.
#[derive(Clone, Copy, Debug)]
pub struct EnumSpecifier<'s> {
    pub is_scoped: bool,
    pub name: Option<&'s Name<'s>>,
    pub underlying: Option<&'s TypeId<'s>>,
    /// See `Parser::enumerator`.
    pub body: Option<Span>,
    /// Those after the key and those right after the body.
    pub attributes: &'s [Attribute<'s>],
    pub span: Span,
}

/// One GNU or standard attribute, or an alignment specifier.
#[derive(Clone, Copy, Debug)]
pub struct Attribute<'s> {
    pub namespace: Option<Symbol>,
    /// As spelled: `__packed__` keeps its underscores. For `alignas` it is the keyword.
    pub name: Symbol,
    /// Each argument's tokens, for `Parser::expression` or `Parser::type_or_expression`.
    pub arguments: &'s [Span],
    pub syntax: AttributeSyntax,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AttributeSyntax {
    Gnu,
    Standard,
    /// `alignas` or `_Alignas`, whose one argument is a type or an expression.
    Alignas,
}
