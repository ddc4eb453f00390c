//! The functions, globals and types of one translation unit.

use bitflags::bitflags;
use cvet_frontend::Span;
pub use cvet_sema::ast::Nullability;
use la_arena::{Arena, Idx};

use super::standard::Class;
use super::{Body, Name, Scalar};

pub type FunctionId = Idx<Function>;
pub type FieldId = Idx<Field>;
pub type GlobalId = Idx<Global>;
pub type TypeId = Idx<Type>;

#[derive(Debug, Default)]
pub struct Program {
    pub functions: Arena<Function>,
    pub globals: Arena<Global>,
    pub fields: Arena<Field>,
    pub types: Arena<Type>,
    pub pointer_bits: u16,
    pub is_big_endian: bool,
    pub is_cpp: bool,
    /// Signed arithmetic wraps, as with `-fwrapv`.
    pub overflow_wraps: bool,
    pub is_linux: bool,
}

impl Program {
    pub fn bodies(&self) -> impl Iterator<Item = (FunctionId, &Body)> {
        self.functions.iter().filter_map(|(id, function)| Some((id, function.body.as_ref()?)))
    }

    pub fn pointer_type(&self) -> Scalar {
        Scalar::pointer(self.pointer_bits)
    }

    pub fn size_type(&self) -> Scalar {
        Scalar::unsigned(self.pointer_bits)
    }
}

/// A function that is defined or mentioned.
#[derive(Debug, Default)]
pub struct Function {
    /// The unqualified name: `malloc`, `c_str`, `operator+=`, `~basic_string`.
    pub name: Name,
    /// Without template arguments or inline namespaces: `std::basic_string::c_str`.
    /// An `extern "C"` function has its plain name.
    pub qualified_name: Name,
    /// The same in every unit, and different for overloads. `None` for internal linkage.
    pub link_name: Option<Name>,
    /// The name in the definition, or else in a declaration.
    pub span: Span,
    pub kind: FunctionKind,
    pub flags: FunctionFlags,
    /// The class of a member function.
    pub class: Option<TypeId>,
    /// `this` comes first when [`FunctionFlags::HAS_THIS`] is set.
    pub parameters: Vec<Parameter>,
    /// How the result is returned. `None` for `void`.
    pub result: Option<Parameter>,
    pub ownership: Vec<Ownership>,
    pub body: Option<Body>,
    /// For a library function such as `emplace_back`: takes the same arguments, and builds the
    /// new object as its result.
    pub builder: Option<FunctionId>,
    /// The member of a standard class that it stands for, if that has another name.
    pub behaves_like: Option<Name>,
    /// For `holds_alternative`: the type that it asks about.
    pub asked_type: Option<TypeId>,
}

impl Function {
    /// The unqualified name by which models know it.
    pub fn standard_name(&self) -> &str {
        self.behaves_like.as_ref().unwrap_or(&self.name)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum FunctionKind {
    #[default]
    Ordinary,
    Constructor,
    CopyConstructor,
    MoveConstructor,
    Destructor,
    CopyAssignment,
    MoveAssignment,
    Conversion,
    /// The call operator of a closure type.
    Lambda,
}

impl FunctionKind {
    pub fn is_constructor(self) -> bool {
        matches!(self, Self::Constructor | Self::CopyConstructor | Self::MoveConstructor)
    }

    pub fn is_move(self) -> bool {
        matches!(self, Self::MoveConstructor | Self::MoveAssignment)
    }
}

bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
    pub struct FunctionFlags: u32 {
        /// Defined in the user's code, and so analyzed on its own. Others are only inlined.
        const ANALYZED = 1;
        /// First declared in a system header, or a builtin.
        const SYSTEM = 1 << 1;
        const HAS_THIS = 1 << 2;
        const VARIADIC = 1 << 3;
        const NO_RETURN = 1 << 4;
        const NO_THROW = 1 << 5;
        /// `__attribute__((pure))`: writes no memory.
        const PURE = 1 << 6;
        /// `__attribute__((const))`: the result depends on the arguments alone.
        const CONST = 1 << 7;
        /// `__attribute__((malloc))`.
        const MALLOC = 1 << 8;
        const RETURNS_TWICE = 1 << 9;
        const VIRTUAL = 1 << 10;
        const PURE_VIRTUAL = 1 << 11;
        /// Written by the compiler: an implicit or defaulted special member.
        const IMPLICIT = 1 << 12;
        /// Another definition may replace this one at link time.
        const WEAK = 1 << 13;
        /// Declared as `f()` in C, so calls may pass anything.
        const NO_PROTOTYPE = 1 << 14;
        /// Runs the dynamic initialiser of the variable that it is named after.
        const GLOBAL_INITIALIZER = 1 << 15;
        /// `[[clang::reinitializes]]`: gives its object a new state.
        const REINITIALIZES = 1 << 24;
        /// Part of the C++ library, or of a class that behaves like one of its classes.
        const STANDARD = 1 << 25;
        /// Declared by a program that is built with `-fno-builtin`, so its name says nothing.
        const NOT_LIBRARY = 1 << 21;
        /// Of a template that nothing instantiates. What rests on the arguments is its gap.
        const UNINSTANTIATED = 1 << 22;
    }
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Option<Name>,
    pub passing: Passing,
    /// The type of the operand: a pointer for all but [`Passing::Value`].
    pub scalar: Scalar,
    /// The type pointed or referred to, or else the type of the value or object itself.
    pub ty: TypeId,
    /// From the `nonnull` or `returns_nonnull` attribute.
    pub is_nonnull: bool,
    /// `[[clang::lifetimebound]]`: the result may refer to what this does.
    pub is_lifetimebound: bool,
    /// From `_Nonnull` or `_Nullable`.
    pub nullability: Option<Nullability>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Passing {
    /// A scalar other than a pointer.
    Value,
    /// `T *`, and `this` of a non-const member.
    Pointer,
    /// `const T *`, and `this` of a const member.
    ConstPointer,
    Reference,
    ConstReference,
    RvalueReference,
    /// A struct or class by value. The caller makes the copy, passes its address and destroys it.
    Object,
}

/// An `ownership_*` attribute, or `malloc(deallocator)`. Parameters count from zero.
#[derive(Clone, Debug)]
pub enum Ownership {
    Returns { family: Name, size_parameter: Option<usize> },
    Takes { family: Name, parameter: usize },
    Holds { family: Name, parameter: usize },
    ReleasedBy { deallocator: FunctionId, parameter: usize },
}

/// An object with static storage: a variable, a static local, a string literal or a constant table.
#[derive(Debug, Default)]
pub struct Global {
    /// `None` for string literals and other unnamed constants.
    pub name: Option<Name>,
    /// The same in every unit. `None` for internal linkage.
    pub link_name: Option<Name>,
    pub span: Span,
    pub size: Option<u64>,
    pub flags: GlobalFlags,
    /// The functions that the initialiser names, each with the field that gets it, if any.
    pub initial_functions: Vec<(Option<FieldId>, FunctionId)>,
    /// The constant initial contents in order of offset; the gaps are zero.
    /// `None` when defined elsewhere or initialised at run time.
    pub initializer: Option<Vec<InitialData>>,
}

bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
    pub struct GlobalFlags: u8 {
        /// Never changes: `const` with no mutable member, or a literal.
        const CONSTANT = 1;
        /// No other unit can name it.
        const INTERNAL = 1 << 1;
        const STRING_LITERAL = 1 << 2;
        const STATIC_LOCAL = 1 << 3;
        const SYSTEM = 1 << 4;
        /// Its address may be null.
        const WEAK = 1 << 5;
        /// A pointer to a function.
        const HOOK = 1 << 6;
    }
}

/// A field of a struct, class or union, in all objects of that type.
#[derive(Debug)]
pub struct Field {
    /// With the name of its owner, and so the same in every unit: `node.next`.
    pub link_name: Name,
    /// A pointer to a function.
    pub is_hook: bool,
}

#[derive(Clone, Debug)]
pub struct InitialData {
    pub offset: u64,
    pub size: u64,
    pub value: Constant,
}

#[derive(Clone, Debug)]
pub enum Constant {
    Integer(i128),
    /// Exactly `size` bytes, in memory order.
    Bytes(Box<[u8]>),
    Global(GlobalId, i64),
    Function(FunctionId),
    /// Initialised to something that the engine does not track.
    Unknown,
}

/// As much of a source type as models, messages and virtual calls need.
#[derive(Debug, Default)]
pub struct Type {
    /// As a message would print it, without top-level qualifiers.
    pub spelling: Name,
    /// For a class, spelled as in [`Function::qualified_name`]: `std::vector`. Otherwise empty.
    pub qualified_name: Name,
    pub size: Option<u64>,
    pub scalar: Option<Scalar>,
    pub is_trivially_copyable: bool,
    /// What a pointer, an iterator or a range view points to, or the element of an array or a map.
    pub element: Option<TypeId>,
    /// The type arguments of a class template specialization.
    pub arguments: Vec<TypeId>,
    /// Every direct and indirect base, with its offset in a complete object of this type.
    pub bases: Vec<(TypeId, u64)>,
    /// The final overrider of each virtual function of this class and its bases.
    /// Needed only for a class that some `SetDynamicType` names.
    pub overriders: Vec<Overrider>,
    /// If the destructor only destroys the bases and fields: those that have a destructor, with
    /// their offsets. A `std::pair` lists both its fields.
    pub parts: Option<Vec<(TypeId, u64)>>,
    /// Applies `delete` to a pointer, if a smart pointer holds this class and it has a destructor.
    pub deleter: Option<FunctionId>,
    /// The class declares or inherits an `operator delete`.
    pub has_own_delete: bool,
    /// The only `operator()` of a lambda or of one of the user's classes, unless it is a template.
    pub call_operator: Option<FunctionId>,
    /// It is a lambda, or one of the user's classes with an `operator()`.
    pub is_callable: bool,
    /// The model that describes it.
    pub class: Option<Class>,
    /// The standard class that it is declared to behave like.
    pub behaves_like: Option<Name>,
    pub is_copy_on_write: bool,
    /// For an iterator: a container that gives it out.
    pub container: Option<TypeId>,
    /// The first template argument that is a number.
    pub count: Option<u64>,
    pub is_gsl_owner: bool,
    pub is_gsl_pointer: bool,
}

impl Type {
    /// The qualified name by which models know it.
    pub fn standard_name(&self) -> &str {
        self.behaves_like.as_ref().unwrap_or(&self.qualified_name)
    }

    pub fn is_map(&self) -> bool {
        matches!(self.class, Some(Class::Nodes(_))) && self.standard_name().ends_with("map")
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Overrider {
    /// The function that a call names.
    pub method: FunctionId,
    /// The function that runs.
    pub target: FunctionId,
}
