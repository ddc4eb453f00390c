//! The terminals of the grammar: tokens, and what the annotator makes of them.

use crate::builtins::Transform;
use crate::syntax::{
    Attribute, BinaryOperator, ClassKey, Name, NamedCast, Qualifiers, ReferenceKind,
};
use crate::{Span, TokenKind};

/// A terminal between the positions of its first token and of the token after it.
pub(super) type Located<'s> = (u32, Terminal<'s>, u32);

#[derive(Clone, Copy, Debug)]
pub(super) enum Terminal<'s> {
    /// A token that stands for itself.
    Token(TokenKind),
    Start(Goal),
    Role(Role),

    /// The name of a value, or the name being declared.
    Name(&'s Name<'s>),
    TypeName(&'s Name<'s>),
    /// The name after `struct`, `class`, `union` or `enum`.
    TagName(&'s Name<'s>),
    ConceptName(&'s Name<'s>),
    /// `class::*`, with the class as the qualifier of the name.
    MemberPointer(&'s Name<'s>),
    OutOfLineMember(&'s Name<'s>),

    TypeWord(TokenKind),
    SpecifierWord(TokenKind),
    Qualifier(Qualifiers),
    ClassKey(ClassKey),
    Reference(ReferenceKind),
    CompoundAssign(BinaryOperator),
    NamedCast(NamedCast),
    Transform(Transform),

    Attributes(&'s &'s [Attribute<'s>]),
    TagAttributes(&'s &'s [Attribute<'s>]),
    DeclaratorAttributes(&'s &'s [Attribute<'s>]),

    /// A braced initialiser.
    Braces(Span),
    /// The braces of a class or an enumeration.
    TagBody(Span),
    /// Any other braces.
    Body(Span),
    /// Tokens that are parsed on a later request.
    Deferred(Span),
    Handlers(Span),
}

/// What a request parses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Goal {
    Declaration,
    Statement,
    Enumerator,
    Requirement,
    Elements,
    Expression,
    Type,
    TypeOrExpression,
    MemberInitializers,
    TemplateArguments,
}

/// The role of an ambiguous token, or a marker of no width.
#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    TypeFollows,
    TypeEnds,
    DeclarationFollows,
    FoldFollows,
    TypeParameterFollows,
    OpenAngle,
    CloseAngle,
    OpenParameters,
    OpenGroup,
    OpenCondition,
    OpenCaptures,
    OpenBindings,
    BaseColon,
    RangeColon,
    PackEllipsis,
    ClassFinal,
    Final,
    Override,
    AtomicOf,
    OpenSubscripts,
    TypeTrait,
    VaArg,
    Offsetof,
    BitCast,
    ConvertVector,
}

pub(super) fn qualifier(kind: TokenKind) -> Option<Qualifiers> {
    Some(match kind {
        TokenKind::KwConst => Qualifiers::CONST,
        TokenKind::KwVolatile => Qualifiers::VOLATILE,
        TokenKind::KwRestrict => Qualifiers::RESTRICT,
        TokenKind::KwAtomic => Qualifiers::ATOMIC,
        TokenKind::KwNonnull => Qualifiers::NONNULL,
        TokenKind::KwNullable => Qualifiers::NULLABLE,
        TokenKind::KwNullUnspecified => Qualifiers::empty(),
        _ => return None,
    })
}

pub(super) fn class_key(kind: TokenKind) -> Option<ClassKey> {
    Some(match kind {
        TokenKind::KwStruct => ClassKey::Struct,
        TokenKind::KwClass => ClassKey::Class,
        TokenKind::KwUnion => ClassKey::Union,
        _ => return None,
    })
}

pub(super) fn named_cast(kind: TokenKind) -> Option<NamedCast> {
    Some(match kind {
        TokenKind::KwStaticCast => NamedCast::Static,
        TokenKind::KwDynamicCast => NamedCast::Dynamic,
        TokenKind::KwConstCast => NamedCast::Const,
        TokenKind::KwReinterpretCast => NamedCast::Reinterpret,
        _ => return None,
    })
}

/// A keyword that names a built-in type, alone or with others.
pub(super) fn is_type_word(kind: TokenKind) -> bool {
    use TokenKind::*;
    matches!(
        kind,
        KwVoid
            | KwBool
            | KwChar
            | KwWChar
            | KwChar8
            | KwChar16
            | KwChar32
            | KwShort
            | KwInt
            | KwLong
            | KwInt128
            | KwSigned
            | KwUnsigned
            | KwFloat
            | KwDouble
            | KwComplex
            | KwFloat16
            | KwFloat32
            | KwFloat32x
            | KwFloat64
            | KwFloat64x
            | KwFloat80
            | KwFloat128
            | KwIsoFloat128
            | KwBFloat16
            | KwDecimal32
            | KwDecimal64
            | KwDecimal128
    )
}

/// A storage class or a function specifier.
pub(super) fn is_specifier_word(kind: TokenKind) -> bool {
    use TokenKind::*;
    matches!(
        kind,
        KwTypedef
            | KwExtern
            | KwStatic
            | KwRegister
            | KwThreadLocal
            | KwMutable
            | KwInline
            | KwConstexpr
            | KwConsteval
            | KwConstinit
            | KwVirtual
            | KwExplicit
            | KwFriend
            | KwNoreturn
    )
}

pub(super) fn binary_operator(kind: TokenKind) -> Option<BinaryOperator> {
    Some(match kind {
        TokenKind::DotStar => BinaryOperator::MemberPointer,
        TokenKind::ArrowStar => BinaryOperator::ArrowMemberPointer,
        TokenKind::Star => BinaryOperator::Multiply,
        TokenKind::Slash => BinaryOperator::Divide,
        TokenKind::Percent => BinaryOperator::Remainder,
        TokenKind::Plus => BinaryOperator::Add,
        TokenKind::Minus => BinaryOperator::Subtract,
        TokenKind::LessLess => BinaryOperator::ShiftLeft,
        TokenKind::GreaterGreater => BinaryOperator::ShiftRight,
        TokenKind::Spaceship => BinaryOperator::ThreeWay,
        TokenKind::Less => BinaryOperator::Less,
        TokenKind::Greater => BinaryOperator::Greater,
        TokenKind::LessEqual => BinaryOperator::LessEqual,
        TokenKind::GreaterEqual => BinaryOperator::GreaterEqual,
        TokenKind::EqualEqual => BinaryOperator::Equal,
        TokenKind::BangEqual => BinaryOperator::NotEqual,
        TokenKind::Amp => BinaryOperator::BitAnd,
        TokenKind::Caret => BinaryOperator::BitXor,
        TokenKind::Pipe => BinaryOperator::BitOr,
        TokenKind::AmpAmp => BinaryOperator::LogicalAnd,
        TokenKind::PipePipe => BinaryOperator::LogicalOr,
        TokenKind::Comma => BinaryOperator::Comma,
        _ => return None,
    })
}

pub(super) fn compound_assignment(kind: TokenKind) -> Option<BinaryOperator> {
    Some(match kind {
        TokenKind::StarEqual => BinaryOperator::Multiply,
        TokenKind::SlashEqual => BinaryOperator::Divide,
        TokenKind::PercentEqual => BinaryOperator::Remainder,
        TokenKind::PlusEqual => BinaryOperator::Add,
        TokenKind::MinusEqual => BinaryOperator::Subtract,
        TokenKind::LessLessEqual => BinaryOperator::ShiftLeft,
        TokenKind::GreaterGreaterEqual => BinaryOperator::ShiftRight,
        TokenKind::AmpEqual => BinaryOperator::BitAnd,
        TokenKind::CaretEqual => BinaryOperator::BitXor,
        TokenKind::PipeEqual => BinaryOperator::BitOr,
        _ => return None,
    })
}
