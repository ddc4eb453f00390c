//! Canonical, interned types and template arguments: equal types have equal handles.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use bitflags::bitflags;
use la_arena::RawIdx;
use rustc_hash::FxHashMap;

use super::{DeclId, ExprId, Value};

bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Qualifiers: u8 {
        const CONST = 1;
        const VOLATILE = 2;
        const RESTRICT = 4;
        const ATOMIC = 8;
    }
}

/// A qualified type. The qualifiers of an array's elements stand on the array.
#[derive(Clone, Copy, Debug)]
pub struct Type {
    index: u32,
    /// The typedef that spelled it, or zero. It takes no part in equality.
    alias: u32,
    pub qualifiers: Qualifiers,
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && self.qualifiers == other.qualifiers
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(u64::from(self.index) << 8 | u64::from(self.qualifiers.bits()));
    }
}

const FIXED_KINDS: [TypeKind; 4] =
    [TypeKind::Error, TypeKind::Void, TypeKind::NullPtr, TypeKind::Unresolved];

impl Type {
    pub const ERROR: Type = Type::at(0);
    pub const VOID: Type = Type::at(1);
    pub const NULLPTR: Type = Type::at(2);
    pub const UNRESOLVED: Type = Type::at(3);
    pub const BOOL: Type = Type::int(IntKind::Bool);
    pub const CHAR: Type = Type::int(IntKind::Char);
    pub const INT: Type = Type::int(IntKind::Int);
    pub const UNSIGNED: Type = Type::int(IntKind::UnsignedInt);
    pub const DOUBLE: Type = Type::float(FloatKind::Double);

    const fn at(index: usize) -> Type {
        Type { index: index as u32, alias: 0, qualifiers: Qualifiers::empty() }
    }

    pub const fn int(kind: IntKind) -> Type {
        Type::at(FIXED_KINDS.len() + FloatKind::ALL.len() + kind.index())
    }

    pub const fn float(kind: FloatKind) -> Type {
        Type::at(FIXED_KINDS.len() + kind as usize)
    }

    pub fn unqualified(self) -> Type {
        Type { qualifiers: Qualifiers::empty(), ..self }
    }

    /// Adds qualifiers. See [`Types::qualify`] where this may be a reference or a function.
    pub fn with(self, qualifiers: Qualifiers) -> Type {
        Type { qualifiers: self.qualifiers | qualifiers, ..self }
    }

    pub fn without(self, qualifiers: Qualifiers) -> Type {
        Type { qualifiers: self.qualifiers - qualifiers, ..self }
    }

    pub fn is_const(self) -> bool {
        self.qualifiers.contains(Qualifiers::CONST)
    }

    pub fn is_volatile(self) -> bool {
        self.qualifiers.contains(Qualifiers::VOLATILE)
    }

    pub fn is_void(self) -> bool {
        self.index == Type::VOID.index
    }

    pub fn is_bool(self) -> bool {
        self.index == Type::BOOL.index
    }

    pub fn is_error(self) -> bool {
        self.index == Type::ERROR.index
    }

    pub fn same_unqualified(self, other: Type) -> bool {
        self.index == other.index
    }

    /// The typedef through which the outermost level of this type was named.
    pub fn alias(self) -> Option<DeclId> {
        (self.alias != 0).then(|| DeclId::from_raw(RawIdx::from_u32(self.alias)))
    }

    pub fn named_by(self, typedef: DeclId) -> Type {
        Type { alias: typedef.into_raw().into_u32(), ..self }
    }

    pub fn canonical(self) -> Type {
        Type { alias: 0, ..self }
    }
}

macro_rules! listed_enum {
    ($name:ident { $($variant:ident),* $(,)? }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum $name { $($variant),* }
        impl $name { pub const ALL: &[$name] = &[$($name::$variant),*]; }
    };
}

/// The widest `_BitInt`.
pub const MAX_BIT_PRECISE_WIDTH: u8 = 128;

macro_rules! integer_kinds {
    ($($variant:ident),* $(,)?) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum IntKind {
            $($variant,)*
            BitPrecise { width: u8, is_signed: bool },
        }

        impl IntKind {
            const NAMED: &[IntKind] = &[$(IntKind::$variant),*];

            /// Its place in [`Self::all`].
            const fn index(self) -> usize {
                enum Place { $($variant),* }
                match self {
                    $(Self::$variant => Place::$variant as usize,)*
                    Self::BitPrecise { width, is_signed } => {
                        Self::NAMED.len() + 2 * width as usize + is_signed as usize
                    }
                }
            }

            fn all() -> impl Iterator<Item = Self> {
                let precise = (0..=MAX_BIT_PRECISE_WIDTH)
                    .flat_map(|width| [false, true].map(|is_signed| Self::BitPrecise { width, is_signed }));
                Self::NAMED.iter().copied().chain(precise)
            }
        }
    };
}

integer_kinds! {
    Bool,
    Char,
    SignedChar,
    UnsignedChar,
    Char8,
    Char16,
    Char32,
    WideChar,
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
}

listed_enum!(FloatKind {
    BFloat16,
    Float16,
    Float,
    Float32,
    Double,
    Float64,
    Float32x,
    LongDouble,
    Float64x,
    Float128,
    IsoFloat128,
    Decimal32,
    Decimal64,
    Decimal128,
});

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    /// What could not be understood. No report may rest on it.
    Error,
    Void,
    NullPtr,
    Int(IntKind),
    Float(FloatKind),
    Complex(Type),
    Vector {
        element: Type,
        count: u32,
        /// Clang's `ext_vector_type`, to which a scalar converts.
        is_extended: bool,
    },
    Pointer(Type),
    LValueReference(Type),
    RValueReference(Type),
    MemberPointer {
        class: Type,
        pointee: Type,
    },
    Array {
        element: Type,
        length: ArrayLength,
    },
    Function(FunctionType),
    Record(DeclId),
    Enum(DeclId),

    // The rest exists only while sema works.
    /// The type of an overload set, a bound member function or a braced list.
    Unresolved,
    /// `auto`, `decltype(auto)` or a class template's name, before deduction.
    Placeholder(Placeholder),
    /// Stands for a template parameter of any kind in a pattern that deduction matches.
    Parameter {
        template: DeclId,
        index: u32,
    },
    /// `template<arguments>` where one of the two is dependent.
    Specialization {
        template: ArgumentList,
        arguments: ArgumentList,
    },
    /// An `ext_vector_type` whose element or length is dependent.
    VectorPattern {
        element: Type,
        length: ArrayLength,
    },
    /// `pattern...`, the pattern being the list's one element.
    Expansion(ArgumentList),
    /// A non-deduced context, known only by a hash of its tokens.
    Dependent(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Placeholder {
    Auto,
    DecltypeAuto,
    Class(DeclId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArrayLength {
    Fixed(u64),
    Unknown,
    /// A variable-length array. The expression is evaluated where the type is declared.
    Variable(ExprId),
    /// In a pattern: the list's one element is the parameter or other dependent bound.
    Dependent(ArgumentList),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionType {
    pub result: Type,
    /// Decayed and unqualified.
    pub parameters: TypeList,
    pub is_variadic: bool,
    /// False for C's `int f()`.
    pub has_prototype: bool,
    pub qualifiers: Qualifiers,
    pub ref_qualifier: RefQualifier,
    /// On a declaration this stays false until a computed specification has been asked for.
    pub is_noexcept: bool,
    /// In a pattern: the parameter in `noexcept(parameter)`. Otherwise empty.
    pub noexcept_pattern: ArgumentList,
}

impl FunctionType {
    pub fn new(result: Type, parameters: TypeList) -> Self {
        FunctionType {
            result,
            parameters,
            is_variadic: false,
            has_prototype: true,
            qualifiers: Qualifiers::empty(),
            ref_qualifier: RefQualifier::None,
            is_noexcept: false,
            noexcept_pattern: ArgumentList::EMPTY,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RefQualifier {
    None,
    LValue,
    RValue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeList(u32);

impl TypeList {
    pub const EMPTY: TypeList = TypeList(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ArgumentList(u32);

impl ArgumentList {
    pub const EMPTY: ArgumentList = ArgumentList(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ValueId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TemplateArgument {
    /// In a pattern, a dependent argument of any kind is a dependent type.
    Type(Type),
    Integer {
        value: i128,
        ty: Type,
    },
    /// A pointer, reference, member pointer, floating or class value.
    Value {
        value: ValueId,
        ty: Type,
    },
    Template(DeclId),
    Pack(ArgumentList),
}

/// Hash-consed slices. Each remembers whether any element is dependent.
struct Lists<T> {
    items: Vec<(Arc<[T]>, bool)>,
    indices: FxHashMap<Arc<[T]>, u32>,
}

impl<T: Copy + Eq + Hash> Lists<T> {
    fn new() -> Self {
        let mut lists = Lists { items: Vec::new(), indices: FxHashMap::default() };
        lists.add(Arc::from([]), false);
        lists
    }

    fn add(&mut self, items: Arc<[T]>, is_dependent: bool) -> u32 {
        let index = self.items.len() as u32;
        self.items.push((Arc::clone(&items), is_dependent));
        self.indices.insert(items, index);
        index
    }
}

pub struct Types {
    kinds: Vec<(TypeKind, bool)>,
    indices: FxHashMap<TypeKind, u32>,
    type_lists: Lists<Type>,
    argument_lists: Lists<TemplateArgument>,
    values: Vec<Value>,
}

impl Types {
    pub(super) fn new() -> Self {
        let mut types = Types {
            kinds: Vec::new(),
            indices: FxHashMap::default(),
            type_lists: Lists::new(),
            argument_lists: Lists::new(),
            values: Vec::new(),
        };
        let integers = IntKind::all().map(TypeKind::Int);
        let floats = FloatKind::ALL.iter().map(|&kind| TypeKind::Float(kind));
        for kind in FIXED_KINDS.into_iter().chain(floats).chain(integers) {
            types.intern(kind);
        }
        types
    }

    pub fn kind(&self, ty: Type) -> TypeKind {
        self.kinds[ty.index as usize].0
    }

    pub fn is_dependent(&self, ty: Type) -> bool {
        self.kinds[ty.index as usize].1
    }

    pub fn intern(&mut self, mut kind: TypeKind) -> Type {
        if let Some(&index) = self.indices.get(&kind) {
            return Type::at(index as usize);
        }
        let is_dependent = self.canonicalize(&mut kind);
        self.indices.insert(kind, self.kinds.len() as u32);
        self.kinds.push((kind, is_dependent));
        Type::at(self.kinds.len() - 1)
    }

    /// Drops the aliases inside a shared type, and says whether it is dependent.
    fn canonicalize(&self, kind: &mut TypeKind) -> bool {
        let inner = |ty: &mut Type| {
            *ty = ty.canonical();
            self.is_dependent(*ty)
        };
        match kind {
            TypeKind::Complex(ty)
            | TypeKind::Vector { element: ty, .. }
            | TypeKind::Pointer(ty)
            | TypeKind::LValueReference(ty)
            | TypeKind::RValueReference(ty) => inner(ty),
            TypeKind::MemberPointer { class, pointee } => inner(class) | inner(pointee),
            TypeKind::Array { element, length } => {
                inner(element) | matches!(length, ArrayLength::Dependent(_))
            }
            TypeKind::Function(function) => {
                inner(&mut function.result)
                    | self.type_lists.items[function.parameters.0 as usize].1
                    | (function.noexcept_pattern != ArgumentList::EMPTY)
            }
            TypeKind::Parameter { .. }
            | TypeKind::Specialization { .. }
            | TypeKind::VectorPattern { .. }
            | TypeKind::Expansion(_)
            | TypeKind::Dependent(_) => true,
            _ => false,
        }
    }

    pub fn list(&self, list: TypeList) -> &[Type] {
        &self.type_lists.items[list.0 as usize].0
    }

    pub fn intern_list(&mut self, types: &[Type]) -> TypeList {
        if let Some(&index) = self.type_lists.indices.get(types) {
            return TypeList(index);
        }
        let is_dependent = types.iter().any(|&ty| self.is_dependent(ty));
        TypeList(self.type_lists.add(types.iter().map(|ty| ty.canonical()).collect(), is_dependent))
    }

    pub fn arguments(&self, list: ArgumentList) -> &[TemplateArgument] {
        &self.argument_lists.items[list.0 as usize].0
    }

    /// The arguments, detached from the table so that it can grow while they are read.
    pub fn shared_arguments(&self, list: ArgumentList) -> Arc<[TemplateArgument]> {
        Arc::clone(&self.argument_lists.items[list.0 as usize].0)
    }

    pub fn intern_arguments(&mut self, arguments: &[TemplateArgument]) -> ArgumentList {
        if let Some(&index) = self.argument_lists.indices.get(arguments) {
            return ArgumentList(index);
        }
        let is_dependent = arguments.iter().any(|&argument| self.is_dependent_argument(argument));
        let canonical = arguments.iter().map(|&argument| match argument {
            TemplateArgument::Type(ty) => TemplateArgument::Type(ty.canonical()),
            other => other,
        });
        ArgumentList(self.argument_lists.add(canonical.collect(), is_dependent))
    }

    pub fn is_dependent_list(&self, list: ArgumentList) -> bool {
        self.argument_lists.items[list.0 as usize].1
    }

    pub fn is_dependent_argument(&self, argument: TemplateArgument) -> bool {
        match argument {
            TemplateArgument::Type(ty) => self.is_dependent(ty),
            TemplateArgument::Pack(list) => self.is_dependent_list(list),
            _ => false,
        }
    }

    pub fn value(&self, id: ValueId) -> &Value {
        &self.values[id.0 as usize]
    }

    pub fn intern_value(&mut self, value: Value) -> ValueId {
        let index = self.values.iter().position(|known| *known == value).unwrap_or_else(|| {
            self.values.push(value);
            self.values.len() - 1
        });
        ValueId(index as u32)
    }

    /// Adds qualifiers, except to references and functions, which ignore them.
    pub fn qualify(&self, ty: Type, qualifiers: Qualifiers) -> Type {
        match self.kind(ty) {
            TypeKind::LValueReference(_) | TypeKind::RValueReference(_) | TypeKind::Function(_) => {
                ty
            }
            _ => ty.with(qualifiers),
        }
    }

    pub fn pointer(&mut self, pointee: Type) -> Type {
        self.intern(TypeKind::Pointer(pointee))
    }

    pub fn lvalue_reference(&mut self, referee: Type) -> Type {
        match self.kind(referee) {
            TypeKind::LValueReference(_) => referee,
            TypeKind::RValueReference(inner) => self.intern(TypeKind::LValueReference(inner)),
            _ => self.intern(TypeKind::LValueReference(referee)),
        }
    }

    pub fn rvalue_reference(&mut self, referee: Type) -> Type {
        match self.kind(referee) {
            TypeKind::LValueReference(_) | TypeKind::RValueReference(_) => referee,
            _ => self.intern(TypeKind::RValueReference(referee)),
        }
    }

    pub fn array(&mut self, element: Type, length: ArrayLength) -> Type {
        self.intern(TypeKind::Array { element: element.unqualified(), length })
            .with(element.qualifiers)
    }

    pub fn function(&mut self, function: FunctionType) -> Type {
        self.intern(TypeKind::Function(function))
    }

    /// Arrays and functions become pointers; other types lose their qualifiers.
    pub fn decay(&mut self, ty: Type) -> Type {
        match self.kind(ty) {
            TypeKind::Array { element, .. } => self.pointer(element.with(ty.qualifiers)),
            TypeKind::Function(_) => self.pointer(ty),
            _ => ty.unqualified(),
        }
    }
}
