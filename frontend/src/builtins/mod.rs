//! What compilers have built in. The preprocessor, the parser and sema all read this one table, so
//! `__has_builtin` never promises what cannot be typed.

mod atomics;
mod library;
mod table;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub use self::atomics::AtomicShape;
pub use self::library::{Prototype, library_function};
use crate::syntax::BuiltinType;
use crate::{Dialect, Language};

/// What the names of the processors' thousands of builtins start with.
const PROCESSOR_PREFIXES: [&str; 4] = ["ia32_", "aarch64_", "neon_", "arm_"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Builtin {
    /// The signature is `result(parameters)`, then perhaps `noreturn` or `throws`.
    Function(Prototype),
    /// It has the type that a header gives the function without the prefix.
    Declared,
    /// A function whose type depends on its arguments.
    Generic(Rule),
    Atomic(AtomicShape),
    /// It stands behind a processor's intrinsic header.
    Processor,
    /// A question about types.
    Trait,
    /// A type that is made from another, as in `__remove_cv(T)`.
    Transform(Transform),
    Template(Template),
    /// The grammar or sema knows it by name.
    Syntax,
}

/// How the call of a generic function is typed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    /// Takes values as they are, at least so many, and gives this type.
    Values(usize, BuiltinType),
    /// Its first so many arguments are `va_list` objects.
    ArgumentLists(usize),
    /// Gives its first argument.
    Identity,
    /// Gives a value of its first argument's type.
    LikeFirst,
    /// Gives a value of the type that its first argument holds or points to.
    LikeElement,
    AddressOf,
    Choose,
    IsConstant,
    Classify,
    Complex,
    Shuffle,
    ShuffleByIndices,
    GenericMathematics,
    New,
    Delete,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transform {
    AddLvalueReference,
    AddPointer,
    AddRvalueReference,
    Decay,
    MakeSigned,
    MakeUnsigned,
    RemoveAllExtents,
    RemoveConst,
    RemoveCv,
    RemoveCvref,
    RemoveExtent,
    RemovePointer,
    RemoveReference,
    RemoveRestrict,
    RemoveVolatile,
    UnderlyingType,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Template {
    MakeIntegerSequence,
    TypePackElement,
}

/// Which compilers own to a builtin. It is understood in any dialect.
#[derive(Clone, Copy)]
struct Offer {
    first_gcc: Option<u8>,
    in_clang: bool,
    in_c: bool,
    in_cxx: bool,
}

impl Offer {
    fn holds_in(self, language: Language) -> bool {
        let by_compiler = match language.dialect {
            Dialect::Gcc { major } => self.first_gcc.is_some_and(|first| first <= major),
            Dialect::Clang => self.in_clang,
        };
        by_compiler && if language.is_cxx() { self.in_cxx } else { self.in_c }
    }
}

type Index = FxHashMap<&'static str, (Builtin, Offer)>;

fn index(rows: table::Rows) -> Index {
    let entries = rows.iter().flat_map(|&(builtin, offer, names)| {
        names.split(' ').map(move |name| (name, (builtin, offer)))
    });
    entries.collect()
}

static PREFIXED: LazyLock<Index> = LazyLock::new(|| index(table::PREFIXED));
static UNPREFIXED: LazyLock<Index> = LazyLock::new(|| index(table::UNPREFIXED));

fn entry(name: &str) -> Option<(Builtin, Offer)> {
    let Some(name) = name.strip_prefix("__builtin_") else {
        let offer = if name.starts_with("__c11_") { table::CLANG } else { table::ALL };
        let atomic = || Some((Builtin::Atomic(atomics::shape(name)?), offer));
        return UNPREFIXED.get(name).copied().or_else(atomic);
    };
    if let Some(&listed) = PREFIXED.get(name) {
        return Some(listed);
    }
    if PROCESSOR_PREFIXES.iter().any(|prefix| name.starts_with(prefix)) {
        return Some((Builtin::Processor, table::NONE));
    }
    let builtin = match library::integer_function(name).or_else(|| library_function(name)) {
        Some(prototype) => Builtin::Function(prototype),
        None => library::is_declared_by_header(name).then_some(Builtin::Declared)?,
    };
    let offer = match name.trim_end_matches('l') {
        "addc" | "subc" => table::since(14),
        _ if name.starts_with("wcs") || name.starts_with("wmem") => table::CLANG,
        _ => table::ALL,
    };
    Some((builtin, offer))
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        name.starts_with("__").then(|| entry(name))?.map(|(builtin, _)| builtin)
    }

    /// What `__has_builtin` answers.
    pub fn is_offered(name: &str, language: Language) -> bool {
        // Of the functions that are also built in under their own names, those that code tests.
        let is_string_function = ["mem", "str", "bc"].iter().any(|start| name.starts_with(start));
        match entry(name) {
            Some((_, offer)) => offer.holds_in(language),
            None => is_string_function && library_function(name).is_some(),
        }
    }
}
