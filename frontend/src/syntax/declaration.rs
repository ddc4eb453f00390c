//! Declarations.

use super::{
    Access, Attribute, Declarator, Expr, FunctionChunk, Identifier, Initializer, Name, Parameter,
    Specifiers, TemplateHead, TypeId, TypeSpecifier,
};
use crate::Span;

#[derive(Clone, Copy, Debug)]
pub struct Declaration<'s> {
    pub kind: DeclarationKind<'s>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum DeclarationKind<'s> {
    /// A lone `;`, perhaps after attributes, or a file-scope `asm`.
    Empty,
    /// Also a friend function, with `FRIEND` in its specifiers.
    Simple(&'s SimpleDeclaration<'s>),
    Function(&'s FunctionDefinition<'s>),
    StructuredBinding(&'s StructuredBinding<'s>),
    /// `friend class X;` or `friend T;`.
    FriendType(&'s Specifiers<'s>),
    /// `name(parameters) -> name<arguments>;`
    DeductionGuide {
        specifiers: &'s Specifiers<'s>,
        name: &'s Name<'s>,
        function: &'s FunctionChunk<'s>,
    },
    /// `inner_start` is the first token after the head.
    Template {
        head: &'s TemplateHead<'s>,
        inner: &'s Declaration<'s>,
        inner_start: u32,
    },
    /// The unparsed declaration of a member of a class template, outside that template, such as
    /// `R A<T>::f() {...}`. Once the parameters are bound, `Parser::declaration` at the enclosing
    /// `inner_start` parses it.
    OutOfLineMember {
        name: &'s Name<'s>,
    },
    /// `template declaration` or `extern template declaration`.
    ExplicitInstantiation {
        is_extern: bool,
        inner: &'s Declaration<'s>,
    },
    Concept {
        name: Identifier,
        constraint: &'s Expr<'s>,
    },
    /// `extern "C" ...`; `language` is the index of the string. With braces, `content` is what is
    /// between them. Without, it is the one declaration that follows. Either way it is unparsed.
    Linkage {
        language: u32,
        content: Span,
        has_braces: bool,
    },
    /// `path` is empty for an anonymous namespace and has two parts in `namespace a::b`.
    Namespace {
        path: &'s [NamespaceName],
        is_inline: bool,
        body: Span,
    },
    NamespaceAlias {
        name: Identifier,
        target: &'s Name<'s>,
    },
    UsingDirective(&'s Name<'s>),
    UsingEnum(&'s Name<'s>),
    Using(&'s [UsingDeclarator<'s>]),
    Alias {
        name: Identifier,
        target: &'s TypeId<'s>,
        attributes: &'s [Attribute<'s>],
    },
    /// `message` is a run of string tokens. One that is computed is left out.
    StaticAssert {
        condition: &'s Expr<'s>,
        message: Option<Span>,
    },
    Access(Access),
}

#[derive(Clone, Copy, Debug)]
pub struct NamespaceName {
    pub identifier: Identifier,
    pub is_inline: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct UsingDeclarator<'s> {
    pub name: &'s Name<'s>,
    pub has_typename: bool,
    pub is_expansion: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct SimpleDeclaration<'s> {
    pub specifiers: Specifiers<'s>,
    pub declarators: &'s [InitDeclarator<'s>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct InitDeclarator<'s> {
    pub declarator: Declarator<'s>,
    pub suffix: DeclaratorSuffix<'s>,
    pub bit_width: Option<&'s Expr<'s>>,
    pub initializer: Option<Initializer<'s>>,
    pub span: Span,
}

/// What may follow the declarator of a function.
#[derive(Clone, Copy, Debug, Default)]
pub struct DeclaratorSuffix<'s> {
    pub is_override: bool,
    pub is_final: bool,
    /// `= 0` after a function declarator, which then has no initialiser.
    pub is_pure: bool,
    pub requires: Option<&'s Expr<'s>>,
}

#[derive(Clone, Copy, Debug)]
pub struct FunctionDefinition<'s> {
    pub specifiers: Specifiers<'s>,
    pub declarator: Declarator<'s>,
    pub suffix: DeclaratorSuffix<'s>,
    /// The declarations between the `)` and the `{` of a K&R definition.
    pub old_style_parameters: &'s [SimpleDeclaration<'s>],
    pub body: FunctionBody,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum FunctionBody {
    Default,
    Delete,
    Block {
        /// What follows a constructor's `:`, for `Parser::member_initializers`.
        member_initializers: Option<Span>,
        braces: Span,
        /// All the `catch` clauses of a function-try-block.
        handlers: Option<Span>,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct MemberInitializer<'s> {
    /// `Named`, which may name a data member, or `Decltype`.
    pub target: TypeSpecifier<'s>,
    pub initializer: Initializer<'s>,
    pub is_expansion: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct StructuredBinding<'s> {
    pub specifiers: Specifiers<'s>,
    /// Nameless, with the reference chunk if there is one.
    pub declarator: Declarator<'s>,
    pub names: &'s [Identifier],
    /// Absent in a range-for.
    pub initializer: Option<Initializer<'s>>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Enumerator<'s> {
    pub name: Identifier,
    pub value: Option<&'s Expr<'s>>,
    pub attributes: &'s [Attribute<'s>],
    pub span: Span,
}

/// The parameter of a `catch`; absent for `catch (...)`.
pub type CatchParameter<'s> = Option<&'s Parameter<'s>>;
