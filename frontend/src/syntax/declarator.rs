//! Declarators, type-ids and parameters.

use super::{
    Attribute, Expr, Identifier, Lazy, Name, Qualifiers, Segment, SpecifierFlags, Specifiers,
    TemplateArgument,
};
use crate::Span;

#[derive(Clone, Copy, Debug)]
pub struct TypeId<'s> {
    pub specifiers: Specifiers<'s>,
    pub declarator: Declarator<'s>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Declarator<'s> {
    /// Absent in an abstract declarator.
    pub name: Option<&'s Name<'s>>,
    /// From the name outwards: `*a[3]` is array, pointer. Apply them to the base type in reverse.
    pub chunks: &'s [Chunk<'s>],
    /// It has `...` where the name stands.
    pub is_pack: bool,
    pub attributes: &'s [Attribute<'s>],
    /// The string tokens of `asm("label")`.
    pub asm_label: Option<Span>,
    pub span: Span,
}

impl<'s> Declarator<'s> {
    /// The parameter list, when the declarator itself declares a function.
    pub fn function(&self) -> Option<&'s FunctionChunk<'s>> {
        match self.chunks.first() {
            Some(Chunk::Function(function)) => Some(function),
            _ => None,
        }
    }

    /// Whether it declares a function whose first parameter is marked `this`.
    pub fn has_explicit_object(&self) -> bool {
        self.function().is_some_and(FunctionChunk::has_explicit_object)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Chunk<'s> {
    Pointer(Qualifiers),
    Reference(ReferenceKind),
    /// `class::*`; the class is named by `global` and all of `class`.
    MemberPointer {
        global: bool,
        class: &'s [Segment<'s>],
        qualifiers: Qualifiers,
    },
    Array {
        size: ArraySize<'s>,
        qualifiers: Qualifiers,
        is_static: bool,
    },
    Function(&'s FunctionChunk<'s>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ReferenceKind {
    Lvalue,
    Rvalue,
}

#[derive(Clone, Copy, Debug)]
pub enum ArraySize<'s> {
    Unspecified,
    /// `[*]`.
    Star,
    Expression(&'s Expr<'s>),
}

#[derive(Clone, Copy, Debug)]
pub struct FunctionChunk<'s> {
    /// Empty for `(void)`.
    pub parameters: &'s [Parameter<'s>],
    /// The names of a K&R definition; `parameters` is then empty.
    pub identifiers: &'s [Identifier],
    /// False in C for `()` and for a list of identifiers.
    pub has_prototype: bool,
    /// It ends with C's `...`. In `f(T...)` the parser cannot tell a pack from that, and sets
    /// `is_pack` on the nameless parameter: it means `, ...` if the type holds no pack.
    pub is_variadic: bool,
    pub qualifiers: Qualifiers,
    pub reference: Option<ReferenceKind>,
    pub exception: ExceptionSpecification<'s>,
    pub trailing_return: Option<&'s TypeId<'s>>,
    /// From `(` to `)`, both included.
    pub span: Span,
}

impl FunctionChunk<'_> {
    pub fn has_explicit_object(&self) -> bool {
        self.parameters.first().is_some_and(|it| it.specifiers.flags.contains(SpecifierFlags::THIS))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum ExceptionSpecification<'s> {
    None,
    Noexcept,
    NoexceptIf(Lazy<'s>),
    /// `throw(...)`.
    Dynamic(&'s [TemplateArgument<'s>]),
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter<'s> {
    pub specifiers: Specifiers<'s>,
    pub declarator: Declarator<'s>,
    pub default: Option<Lazy<'s>>,
    pub span: Span,
}
