//! The language and standard of a translation unit.

/// A language standard. Standards of one language are ordered by age.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Standard {
    C89,
    C99,
    C11,
    C17,
    C23,
    Cxx98,
    Cxx11,
    Cxx14,
    Cxx17,
    Cxx20,
    Cxx23,
}

/// Whose extensions the code may use, and who answers `__has_builtin` and its like.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Dialect {
    Gcc { major: u8 },
    Clang,
}

bitflags::bitflags! {
    /// The compiler's flags that change what code means.
    #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
    pub struct Switches: u8 {
        /// `-fwrapv`.
        const WRAPPING_OVERFLOW = 1;
        /// `-fno-builtin`: a function that the program declares is not the C library's.
        const NO_BUILTIN = 1 << 1;
        /// `-funsigned-bitfields`.
        const UNSIGNED_BIT_FIELDS = 1 << 2;
        /// `-fms-extensions`: in C, a structure or typedef with no declarator is an unnamed member.
        const MICROSOFT_MEMBERS = 1 << 3;
        const TRIGRAPHS = 1 << 4;
        /// `-fno-operator-names`.
        const NO_OPERATOR_NAMES = 1 << 5;
        /// `-fno-asm`: the keywords that only GNU's modes have are identifiers.
        const NO_GNU_KEYWORDS = 1 << 6;
        /// The code is written for Microsoft's compiler, whose dialect is not understood.
        const MICROSOFT = 1 << 7;
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Language {
    pub standard: Standard,
    /// `-std=gnu…` rather than `-std=c…`.
    pub gnu: bool,
    pub dialect: Dialect,
    pub switches: Switches,
}

impl Language {
    /// GCC 12's default for C.
    pub const C: Self = Self::new(Standard::C17, true);
    /// GCC 12's default for C++.
    pub const CXX: Self = Self::new(Standard::Cxx17, true);

    /// As GCC 12 reads it.
    pub const fn new(standard: Standard, gnu: bool) -> Self {
        Self { standard, gnu, dialect: Dialect::Gcc { major: 12 }, switches: Switches::empty() }
    }

    /// Reads the value of `-std=`.
    pub fn from_std_name(name: &str) -> Option<Self> {
        let (gnu, version) = match name.strip_prefix("gnu") {
            Some(version) => (true, version),
            None => (false, name.strip_prefix("iso9899:").or_else(|| name.strip_prefix('c'))?),
        };
        let standard = match version {
            "89" | "90" | "1990" | "199409" => Standard::C89,
            "99" | "9x" | "1999" | "199x" => Standard::C99,
            "11" | "1x" | "2011" => Standard::C11,
            "17" | "18" | "2017" | "2018" => Standard::C17,
            "23" | "2x" | "2y" | "2024" => Standard::C23,
            "++98" | "++03" => Standard::Cxx98,
            "++11" | "++0x" => Standard::Cxx11,
            "++14" | "++1y" => Standard::Cxx14,
            "++17" | "++1z" => Standard::Cxx17,
            "++20" | "++2a" => Standard::Cxx20,
            "++23" | "++2b" | "++26" | "++2c" => Standard::Cxx23,
            _ => return None,
        };
        Some(Self::new(standard, gnu))
    }

    pub const fn is_cxx(self) -> bool {
        self.standard as u8 >= Standard::Cxx98 as u8
    }

    pub const fn is_c(self) -> bool {
        !self.is_cxx()
    }

    pub fn is_clang(self) -> bool {
        self.dialect == Dialect::Clang
    }

    /// Whether the dialect is Clang's, or that of this release of GCC or a later one.
    pub fn is_clang_or_gcc(self, release: u8) -> bool {
        !matches!(self.dialect, Dialect::Gcc { major } if major < release)
    }

    /// Whether this is the language of `standard`, in that version or a later one.
    pub fn at_least(self, standard: Standard) -> bool {
        self.is_cxx() == (standard >= Standard::Cxx98) && self.standard >= standard
    }
}
