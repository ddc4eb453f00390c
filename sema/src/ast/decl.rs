//! Declarations.
//!
//! Expressions and types always name an entity's first declaration. A later declaration of a
//! function, variable or namespace is a node of its own that points back through [`Decl::first`].

use bitflags::bitflags;
use cvet_frontend::{Span, Symbol};

use super::{ArgumentList, DeclId, ExprId, Operator, StmtId, Type};

#[derive(Debug)]
pub struct Decl {
    pub name: DeclName,
    /// From the first specifier to the end of the declarator, initialiser or body.
    pub span: Span,
    pub name_token: u32,
    /// The namespace, record, enum or function that it belongs to, wherever it is written.
    pub parent: Option<DeclId>,
    pub first: Option<DeclId>,
    pub access: Access,
    /// Declared by the compiler, not by the source.
    pub is_implicit: bool,
    /// A first declaration gathers those of the later ones.
    pub attributes: Vec<Attribute>,
    pub specialization: Option<Specialization>,
    pub kind: DeclKind,
}

impl Decl {
    pub fn new(name: DeclName, span: Span, name_token: u32, kind: DeclKind) -> Self {
        Decl {
            name,
            span,
            name_token,
            parent: None,
            first: None,
            access: Access::Public,
            is_implicit: false,
            attributes: Vec::new(),
            specialization: None,
            kind,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DeclName {
    Anonymous,
    Identifier(Symbol),
    Constructor,
    Destructor,
    /// Every conversion function; its result type tells them apart.
    Conversion,
    Operator(Operator),
    LiteralOperator(Symbol),
}

impl DeclName {
    pub fn identifier(self) -> Option<Symbol> {
        match self {
            DeclName::Identifier(symbol) => Some(symbol),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Public,
    Protected,
    Private,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    /// Without its namespace and surrounding underscores. `alignas` and `_Alignas` are `aligned`
    /// (in bytes), `_Noreturn` is `noreturn`, and an asm label is `asm`. For `_Nonnull` and
    /// `_Nullable`, see [`Ast::nullability`](super::Ast::nullability).
    pub name: Symbol,
    pub arguments: Vec<AttributeArgument>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum AttributeArgument {
    Integer(i128),
    Identifier(Symbol),
    Text(String),
    Function(DeclId),
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nullability {
    Nonnull,
    Nullable,
}

#[derive(Clone, Copy, Debug)]
pub struct Specialization {
    /// The primary template, with one argument for each of its parameters.
    pub template: DeclId,
    pub arguments: ArgumentList,
    /// Written as `template <>`, not instantiated.
    pub is_explicit: bool,
}

#[derive(Debug)]
pub enum DeclKind {
    Namespace(Namespace),
    NamespaceAlias(DeclId),
    UsingDirective(DeclId),
    /// A using-declaration, and what it names.
    Using(Vec<DeclId>),
    Typedef {
        ty: Type,
        is_alias_declaration: bool,
    },
    Record(Box<Record>),
    Enum(Enum),
    /// `struct S;` or `enum class E;`. The record or enum itself is listed where it is defined.
    Forward(DeclId),
    Enumerator {
        ty: Type,
        value: i128,
        initializer: Option<ExprId>,
    },
    Field(Field),
    /// A member of an anonymous struct or union: the variable or fields that lead to it, itself last.
    IndirectField(Vec<DeclId>),
    Variable(Variable),
    /// A structured binding. Naming it evaluates `value`, which is built on the hidden variable.
    Binding {
        value: ExprId,
        ty: Type,
    },
    Function(Box<Function>),
    Template(Template),
    Label,
    StaticAssert(ExprId),
    AccessSpecifier,
    /// A friend function, record or template.
    Friend(DeclId),
}

#[derive(Debug, Default)]
pub struct Namespace {
    pub is_inline: bool,
    /// What this one block declares, in source order, `extern "C"` blocks flattened.
    pub members: Vec<DeclId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordKind {
    Struct,
    Class,
    Union,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completion {
    Declared,
    BeingDefined,
    Complete,
}

bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct RecordFlags: u32 {
        const FINAL = 1;
        const POLYMORPHIC = 1 << 1;
        const ABSTRACT = 1 << 2;
        const AGGREGATE = 1 << 3;
        const EMPTY = 1 << 4;
        const HAS_VIRTUAL_BASE = 1 << 5;
        const STANDARD_LAYOUT = 1 << 6;
        const TRIVIALLY_COPYABLE = 1 << 7;
        const TRIVIAL_DEFAULT_CONSTRUCTOR = 1 << 8;
        const TRIVIAL_DESTRUCTOR = 1 << 9;
        const LAMBDA = 1 << 10;
        /// An anonymous struct or union, whose members belong to the enclosing scope.
        const ANONYMOUS = 1 << 11;
        /// A member was not understood, so the layout is not to be trusted.
        const HAS_ERRORS = 1 << 12;
    }
}

#[derive(Debug)]
pub struct Record {
    pub kind: RecordKind,
    pub ty: Type,
    pub completion: Completion,
    pub flags: RecordFlags,
    pub bases: Vec<Base>,
    /// Non-static data members in order, unnamed bit-fields included.
    pub fields: Vec<DeclId>,
    /// Everything that the body declares, then the implicit members that were needed.
    pub members: Vec<DeclId>,
    /// Set once the record is complete, if destroying it is not trivial.
    pub destructor: Option<DeclId>,
    /// The limit on member alignment that `#pragma pack` set, in bytes.
    pub max_field_alignment: Option<u64>,
    /// The first typedef of an unnamed record.
    pub typedef_name: Option<Symbol>,
    pub layout: RecordLayout,
}

/// In bytes.
#[derive(Clone, Debug, Default)]
pub struct RecordLayout {
    pub size: u64,
    pub alignment: u64,
    /// Size and alignment as a base class: no virtual bases, and no tail padding that may be reused.
    pub base_size: u64,
    pub base_alignment: u64,
    /// Every direct or indirect virtual base, with its offset in a complete object.
    pub virtual_bases: Vec<(DeclId, u64)>,
    /// The size of a complete object without the tail padding that may be reused.
    pub data_size: u64,
    /// Whether it is a POD as C++98 had it, whose tail padding is never reused.
    pub is_pod: bool,
    /// Apart from virtual bases, it holds nothing but a table pointer.
    pub is_nearly_empty: bool,
    /// The virtual base whose table pointer it shares.
    pub virtual_primary: Option<DeclId>,
    /// The objects of empty classes near its start, with their offsets; none of a virtual base.
    pub empty_subobjects: Vec<(DeclId, u64)>,
}

#[derive(Clone, Copy, Debug)]
pub struct Base {
    pub record: DeclId,
    pub access: Access,
    pub is_virtual: bool,
    /// It was named through a template parameter, so unqualified lookup does not see into it.
    pub is_dependent: bool,
    /// In bytes, in a complete object of the derived class.
    pub offset: u64,
    pub span: Span,
}

#[derive(Debug)]
pub struct Enum {
    pub ty: Type,
    pub underlying: Type,
    pub is_scoped: bool,
    pub is_fixed: bool,
    pub is_complete: bool,
    pub enumerators: Vec<DeclId>,
    /// The least and the greatest value, with zero between them.
    pub range: (i128, i128),
    pub typedef_name: Option<Symbol>,
}

#[derive(Debug)]
pub struct Field {
    pub ty: Type,
    /// Its place in [`Record::fields`].
    pub index: u32,
    pub bit_width: Option<u32>,
    pub bit_offset: u64,
    pub is_mutable: bool,
    pub has_initializer: bool,
    /// The default member initialiser, once something needed it.
    pub initializer: Option<ExprId>,
}

/// As written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum StorageClass {
    #[default]
    None,
    Static,
    Extern,
    Register,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duration {
    Automatic,
    Static,
    Thread,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InitStyle {
    /// No initialiser is written; a class still gets its constructor call.
    None,
    Copy,
    Parentheses,
    Braces,
}

bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct VariableFlags: u16 {
        const PARAMETER = 1;
        const CONSTEXPR = 1 << 1;
        const INLINE = 1 << 2;
        /// Declared with `auto` or another placeholder.
        const DEDUCED = 1 << 3;
        const EXCEPTION = 1 << 4;
        const INIT_CAPTURE = 1 << 5;
        const HAS_DEFAULT_ARGUMENT = 1 << 6;
        const EXTERN_C = 1 << 7;
        const INTERNAL_LINKAGE = 1 << 8;
    }
}

#[derive(Debug)]
pub struct Variable {
    pub ty: Type,
    pub storage: StorageClass,
    pub duration: Duration,
    pub flags: VariableFlags,
    pub init_style: InitStyle,
    /// A prvalue of its type, or the glvalue that a reference binds to. A first declaration shares
    /// its definition's. For a parameter, the default argument, once something needed it.
    pub initializer: Option<ExprId>,
    /// On a first declaration: the declaration that defines it, if this unit has one.
    pub definition: Option<DeclId>,
    /// The structured bindings that decompose this hidden variable.
    pub bindings: Vec<DeclId>,
}

impl Variable {
    pub fn is_parameter(&self) -> bool {
        self.flags.contains(VariableFlags::PARAMETER)
    }

    pub fn new(ty: Type, duration: Duration) -> Self {
        Variable {
            ty,
            storage: StorageClass::None,
            duration,
            flags: VariableFlags::empty(),
            init_style: InitStyle::None,
            initializer: None,
            definition: None,
            bindings: Vec::new(),
        }
    }
}

bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct FunctionFlags: u32 {
        /// A non-static member function, constructor or destructor.
        const METHOD = 1;
        const INLINE = 1 << 1;
        const CONSTEXPR = 1 << 2;
        const CONSTEVAL = 1 << 3;
        /// Written so, or overriding.
        const VIRTUAL = 1 << 4;
        const PURE = 1 << 5;
        const EXPLICIT = 1 << 6;
        const DELETED = 1 << 7;
        /// `= default`, or an implicit member.
        const DEFAULTED = 1 << 8;
        /// A special member that does nothing or copies the bytes. It has no body.
        const TRIVIAL = 1 << 9;
        const WRITTEN_VIRTUAL = 1 << 10;
        const WRITTEN_OVERRIDE = 1 << 11;
        const FINAL = 1 << 12;
        const EXTERN_C = 1 << 13;
        const INTERNAL_LINKAGE = 1 << 14;
        /// One of the compiler's own, such as `__builtin_expect`.
        const BUILTIN = 1 << 15;
        const DEDUCED_RESULT = 1 << 16;
        const DEDUCTION_GUIDE = 1 << 17;
        /// This declaration has a body in the source, whether or not it was typed.
        const HAS_BODY = 1 << 18;
        /// Its first parameter is marked `this`. It is no `METHOD`: a call passes the object as the
        /// first argument.
        const EXPLICIT_OBJECT = 1 << 19;
        /// GNU C's function inside a function, whose variables it may use.
        const NESTED = 1 << 20;
        /// Typed only for the sake of a template that nothing instantiates. Its errors are no gaps
        /// in the analysis.
        const UNINSTANTIATED = 1 << 21;
        /// In such a function, all that could not be typed has become dependent nodes.
        const ONLY_DEPENDENT_GAPS = 1 << 22;
        /// Known not to throw. Before C++17 the function's type does not say so.
        const NOEXCEPT = 1 << 24;
        /// Its exception specification is written, or has been worked out.
        const EXCEPTIONS_KNOWN = 1 << 25;
    }
}

#[derive(Debug)]
pub struct Function {
    /// Constructors and destructors return `void`.
    pub ty: Type,
    /// The result type with the typedef that spelled it.
    pub written_result: Type,
    pub parameters: Vec<DeclId>,
    pub storage: StorageClass,
    pub flags: FunctionFlags,
    /// On a first declaration: the declaration that has the body, which may be itself.
    pub definition: Option<DeclId>,
    /// A destructor's body leaves the destruction of members and bases implicit.
    pub body: Option<StmtId>,
    /// A constructor's, written or implicit, in the order in which they run. A subobject that is
    /// left uninitialised has none.
    pub initializers: Vec<ConstructorInitializer>,
    /// The base classes' functions that it overrides directly.
    pub overridden: Vec<DeclId>,
    /// The first thing in the body that was not understood, as an index into the unit's errors.
    pub first_error: Option<u32>,
}

impl Function {
    pub fn new(ty: Type, written_result: Type, flags: FunctionFlags) -> Self {
        Function {
            ty,
            written_result,
            parameters: Vec::new(),
            storage: StorageClass::None,
            flags,
            definition: None,
            body: None,
            initializers: Vec::new(),
            overridden: Vec::new(),
            first_error: None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Coroutine {
    /// A hidden reference to the promise, which no statement declares.
    pub promise: DeclId,
    /// Its body does not start before something resumes it.
    pub starts_suspended: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct ConstructorInitializer {
    pub target: InitializerTarget,
    pub value: ExprId,
    pub is_written: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InitializerTarget {
    Base {
        record: DeclId,
        is_virtual: bool,
    },
    /// A field, or an indirect field.
    Member(DeclId),
    Delegating,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TemplateKind {
    Class,
    Function,
    Variable,
    Alias,
    Concept,
}

#[derive(Debug)]
pub struct Template {
    pub kind: TemplateKind,
    /// Every specialisation that was named, whether or not it was then defined.
    pub specializations: Vec<DeclId>,
}
