//! Which identifiers are keywords, in which language.

use crate::TokenKind::{self, *};
use crate::{Interner, Language, Standard, Token};

/// Keywords of every language that have one spelling.
#[rustfmt::skip]
const COMMON: &[TokenKind] = &[
    KwAttribute, KwAuto, KwBreak, KwCase, KwChar, KwComplex, KwConst, KwContinue, KwDefault, KwDo,
    KwDouble, KwElse, KwEnum, KwExtension, KwExtern, KwFloat, KwFloat16, KwFloat80, KwFor, KwGoto,
    KwIf, KwImag, KwInt, KwInt128, KwLabel, KwLong, KwReal, KwRegister, KwReturn, KwShort, KwSigned,
    KwSizeof, KwStatic, KwStruct, KwSwitch, KwTypedef, KwUnion, KwUnsigned, KwVoid, KwVolatile,
    KwWhile,
];

#[rustfmt::skip]
const GNU_SPELLINGS: &[(&str, TokenKind)] = &[
    ("__alignof", KwAlignof), ("__alignof__", KwAlignof), ("__asm", KwAsm), ("__asm__", KwAsm),
    ("__attribute", KwAttribute), ("__complex", KwComplex), ("__complex__", KwComplex),
    ("__const", KwConst), ("__const__", KwConst), ("__float128", KwFloat128), ("__imag", KwImag),
    ("__inline", KwInline), ("__inline__", KwInline), ("__int128__", KwInt128), ("__real", KwReal),
    ("__restrict", KwRestrict), ("__restrict__", KwRestrict), ("__signed", KwSigned),
    ("__signed__", KwSigned), ("__thread", KwThreadLocal), ("__typeof", KwTypeof),
    ("__typeof__", KwTypeof), ("__typeof_unqual__", KwTypeofUnqual), ("__volatile", KwVolatile),
    ("__volatile__", KwVolatile), ("_Static_assert", KwStaticAssert),
];

#[rustfmt::skip]
const C: &[TokenKind] =
    &[KwAtomic, KwAutoType, KwDecimal32, KwDecimal64, KwDecimal128, KwGeneric, KwNoreturn];

#[rustfmt::skip]
const C_SPELLINGS: &[(&str, TokenKind)] = &[
    ("_Alignas", KwAlignas), ("_Alignof", KwAlignof), ("_Bool", KwBool),
    ("_Thread_local", KwThreadLocal),
];

/// In C++, the C library declares these as typedefs for compilers before GCC 13.
const SIZED_FLOATS: &[TokenKind] = &[KwFloat32, KwFloat32x, KwFloat64, KwFloat64x, KwFloat128];

#[rustfmt::skip]
const C23: &[TokenKind] = &[
    KwAlignas, KwAlignof, KwBool, KwConstexpr, KwFalse, KwNullptr, KwStaticAssert, KwThreadLocal,
    KwTrue, KwTypeof, KwTypeofUnqual,
];

#[rustfmt::skip]
const CXX: &[TokenKind] = &[
    KwAsm, KwBool, KwCatch, KwClass, KwConstCast, KwDelete, KwDynamicCast, KwExplicit, KwExport,
    KwFalse, KwFriend, KwInline, KwMutable, KwNamespace, KwNew, KwNull, KwOperator, KwPrivate,
    KwProtected, KwPublic, KwReinterpretCast, KwStaticCast, KwTemplate, KwThis, KwThrow, KwTrue,
    KwTry, KwTypeid, KwTypename, KwUsing, KwVirtual, KwWChar,
];

#[rustfmt::skip]
const CXX_SPELLINGS: &[(&str, TokenKind)] = &[
    ("__constinit", KwConstinit), ("__decltype", KwDecltype), ("and", AmpAmp), ("and_eq", AmpEqual),
    ("bitand", Amp), ("bitor", Pipe), ("compl", Tilde), ("not", Bang), ("not_eq", BangEqual),
    ("or", PipePipe), ("or_eq", PipeEqual), ("xor", Caret), ("xor_eq", CaretEqual),
];

#[rustfmt::skip]
const CXX11: &[TokenKind] = &[
    KwAlignas, KwAlignof, KwChar16, KwChar32, KwConstexpr, KwDecltype, KwNoexcept, KwNullptr,
    KwStaticAssert, KwThreadLocal,
];

const COROUTINES: &[TokenKind] = &[KwCoAwait, KwCoReturn, KwCoYield];

/// The token kind of each keyword, by symbol.
#[derive(Debug, Default)]
pub(crate) struct Keywords(Vec<TokenKind>);

impl Keywords {
    /// `predefined` gives the numeric value of a predefined macro: these reflect the compiler's
    /// version and flags such as `-fchar8_t`.
    pub fn new(
        language: Language,
        interner: &Interner,
        predefined: impl Fn(&str) -> Option<u64>,
    ) -> Self {
        let (is_c, is_cxx) = (language.is_c(), language.is_cxx());
        let since = |standard| language.at_least(standard);
        let gcc = predefined("__GNUC__");
        let is_newer_than_gcc_12 = gcc.is_none_or(|version| version > 12);
        let has_feature = |name| {
            is_cxx && (predefined(name).is_some() || (gcc.is_none() && since(Standard::Cxx20)))
        };
        let groups: [(bool, &[TokenKind]); 12] = [
            (true, COMMON),
            (is_c, C),
            (is_c || gcc.is_some_and(|version| version > 12), SIZED_FLOATS),
            (language.gnu, &[KwAsm, KwInline, KwTypeof]),
            (since(Standard::C99), &[KwInline, KwRestrict]),
            (since(Standard::C23) && is_newer_than_gcc_12, C23),
            (is_cxx, CXX),
            (since(Standard::Cxx11), CXX11),
            (since(Standard::Cxx20), &[KwConsteval, KwConstinit]),
            (has_feature("__cpp_concepts"), &[KwConcept, KwRequires]),
            (has_feature("__cpp_char8_t"), &[KwChar8]),
            (has_feature("__cpp_impl_coroutine"), COROUTINES),
        ];
        let kinds = groups.iter().filter(|group| group.0).flat_map(|group| group.1);
        let spellings = GNU_SPELLINGS.iter().chain(if is_c { C_SPELLINGS } else { CXX_SPELLINGS });
        let mut table = Vec::new();
        for (text, kind) in kinds.map(|&kind| (kind.spelling(), kind)).chain(spellings.copied()) {
            let index = interner.intern(text).index();
            table.resize(table.len().max(index + 1), Identifier);
            table[index] = kind;
        }
        Self(table)
    }

    #[inline]
    pub fn resolve(&self, mut token: Token) -> Token {
        if token.kind == Identifier
            && let Some(&kind) = self.0.get(token.symbol.index())
        {
            token.kind = kind;
        }
        token
    }
}
