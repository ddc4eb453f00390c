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

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Language {
    pub standard: Standard,
    /// `-std=gnu…` rather than `-std=c…`.
    pub gnu: bool,
}

impl Language {
    /// GCC 12's default for C.
    pub const C: Self = Self { standard: Standard::C17, gnu: true };
    /// GCC 12's default for C++.
    pub const CXX: Self = Self { standard: Standard::Cxx17, gnu: true };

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
        Some(Self { standard, gnu })
    }

    pub const fn is_cxx(self) -> bool {
        self.standard as u8 >= Standard::Cxx98 as u8
    }

    pub const fn is_c(self) -> bool {
        !self.is_cxx()
    }

    /// Whether this is the language of `standard`, in that version or a later one.
    pub fn at_least(self, standard: Standard) -> bool {
        self.is_cxx() == (standard >= Standard::Cxx98) && self.standard >= standard
    }
}
