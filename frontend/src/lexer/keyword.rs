//! Which identifiers are keywords, in which language.

use crate::TokenKind::{self, *};
use crate::{Interner, Language, Standard, Switches, Token};

/// Keywords of every language that have one spelling.
#[rustfmt::skip]
const COMMON: &[TokenKind] = &[
    KwAttribute, KwAuto, KwBreak, KwCase, KwChar, KwComplex, KwConst, KwContinue, KwDefault, KwDo,
    KwDouble, KwElse, KwEnum, KwExtension, KwExtern, KwFloat, KwFloat16, KwFloat80, KwFloat128, KwFor,
    KwGoto, KwIf, KwImag, KwInt, KwInt128, KwLabel, KwLong, KwReal, KwRegister, KwReturn, KwShort, KwSigned,
    KwSizeof, KwStatic, KwStruct, KwSwitch, KwTypedef, KwUnion, KwUnsigned, KwVoid, KwVolatile,
    KwWhile,
];

#[rustfmt::skip]
const GNU_SPELLINGS: &[(&str, TokenKind)] = &[
    ("__alignof", KwAlignof), ("__alignof__", KwAlignof), ("__asm", KwAsm), ("__asm__", KwAsm),
    ("__attribute", KwAttribute), ("__complex", KwComplex), ("__complex__", KwComplex),
    ("__const", KwConst), ("__const__", KwConst), ("__imag", KwImag),
    ("__inline", KwInline), ("__inline__", KwInline), ("__int128__", KwInt128), ("__real", KwReal),
    ("__restrict", KwRestrict), ("__restrict__", KwRestrict), ("__signed", KwSigned),
    ("__signed__", KwSigned), ("__thread", KwThreadLocal), ("__typeof", KwTypeof),
    ("__typeof__", KwTypeof), ("__typeof_unqual__", KwTypeofUnqual), ("__volatile", KwVolatile),
    ("__volatile__", KwVolatile), ("_Static_assert", KwStaticAssert),
];

/// Clang has these in C++ too.
#[rustfmt::skip]
const C: &[TokenKind] =
    &[KwAtomic, KwAutoType, KwBitInt, KwDecimal32, KwDecimal64, KwDecimal128, KwGeneric, KwNoreturn];

#[rustfmt::skip]
const C_SPELLINGS: &[(&str, TokenKind)] = &[
    ("_Alignas", KwAlignas), ("_Alignof", KwAlignof), ("_Thread_local", KwThreadLocal),
];

/// For the compilers that lack these, the C library declares them as typedefs.
const SIZED_FLOATS: &[TokenKind] = &[KwFloat32, KwFloat32x, KwFloat64, KwFloat64x];

#[rustfmt::skip]
const C23: &[TokenKind] = &[
    KwAlignas, KwAlignof, KwConstexpr, KwNullptr, KwStaticAssert, KwThreadLocal, KwTypeof,
    KwTypeofUnqual,
];

/// Code for the drafts of C23 may still declare these itself.
const C23_TRUTH: &[TokenKind] = &[KwBool, KwFalse, KwTrue];

const NULLABILITY: &[TokenKind] = &[KwNonnull, KwNullable, KwNullUnspecified];

#[rustfmt::skip]
const CXX: &[TokenKind] = &[
    KwAsm, KwBool, KwCatch, KwClass, KwConstCast, KwDelete, KwDynamicCast, KwExplicit, KwExport,
    KwFalse, KwFriend, KwInline, KwMutable, KwNamespace, KwNew, KwNull, KwOperator, KwPrivate,
    KwProtected, KwPublic, KwReinterpretCast, KwStaticCast, KwTemplate, KwThis, KwThrow, KwTrue,
    KwTry, KwTypeid, KwTypename, KwUsing, KwVirtual, KwWChar,
];

#[rustfmt::skip]
const CXX_SPELLINGS: &[(&str, TokenKind)] = &[
    ("__char16_t", KwChar16), ("__char32_t", KwChar32), ("__constinit", KwConstinit),
    ("__decltype", KwDecltype), ("__nullptr", KwNullptr),
];

#[rustfmt::skip]
const OPERATOR_NAMES: &[(&str, TokenKind)] = &[
    ("and", AmpAmp), ("and_eq", AmpEqual),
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
        let is_clang = language.is_clang();
        let has_final_c23 = gcc.is_none()
            || language.is_clang_or_gcc(13)
            || predefined("__STDC_VERSION__") >= Some(202311);
        let has_sized_floats = gcc.map_or(is_c, |major| major >= if is_c { 7 } else { 13 });
        let lacks = |switch| !language.switches.contains(switch);
        let has_feature = |name| {
            is_cxx && (predefined(name).is_some() || (gcc.is_none() && since(Standard::Cxx20)))
        };
        let groups: [(bool, &[TokenKind]); 16] = [
            (true, COMMON),
            (is_c || is_clang, C),
            (is_clang, NULLABILITY),
            (language.is_clang_or_gcc(13), &[KwBFloat16]),
            (has_sized_floats, SIZED_FLOATS),
            (has_sized_floats && is_cxx, &[KwIsoFloat128]),
            (language.gnu && lacks(Switches::NO_GNU_KEYWORDS), &[KwAsm, KwInline, KwTypeof]),
            (since(Standard::C99), &[KwInline, KwRestrict]),
            (since(Standard::C23), C23),
            (since(Standard::C23) && has_final_c23, C23_TRUTH),
            (is_cxx, CXX),
            (since(Standard::Cxx11), CXX11),
            (since(Standard::Cxx20), &[KwConsteval, KwConstinit]),
            (has_feature("__cpp_concepts"), &[KwConcept, KwRequires]),
            (has_feature("__cpp_char8_t"), &[KwChar8]),
            (has_feature("__cpp_impl_coroutine"), COROUTINES),
        ];
        let kinds = groups.iter().filter(|group| group.0).flat_map(|group| group.1);
        let spellings: [(bool, &[(&str, TokenKind)]); 7] = [
            (true, GNU_SPELLINGS),
            (is_c || is_clang, C_SPELLINGS),
            (is_c, &[("_Bool", KwBool)]),
            (is_c && has_sized_floats, &[("_Float128", KwFloat128)]),
            (is_clang, &[("_Nullable_result", KwNullable)]),
            (is_cxx, CXX_SPELLINGS),
            (is_cxx && lacks(Switches::NO_OPERATOR_NAMES), OPERATOR_NAMES),
        ];
        let spellings = spellings.iter().filter(|group| group.0).flat_map(|group| group.1);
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
