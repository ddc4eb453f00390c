//! Tokens, their kinds, and ranges of them.

use crate::{Loc, Symbol};

/// A token of a translation unit.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub flags: TokenFlags,
    /// The spelling as written, without line splices: `__inline__` and `inline` differ here only.
    pub symbol: Symbol,
    pub loc: Loc,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
    pub struct TokenFlags: u8 {
        /// White space or a comment comes before the token.
        const LEADING_SPACE = 1;
        const START_OF_LINE = 2;
        /// The token named a macro during that macro's own expansion, so it is never replaced.
        const NO_EXPAND = 4;
    }
}

/// A half-open range of indices into the tokens of a translation unit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub const fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// The span of the one token at `index`.
    pub const fn single(index: u32) -> Self {
        Self { start: index, end: index + 1 }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub const fn len(self) -> u32 {
        self.end.saturating_sub(self.start)
    }

    pub const fn is_empty(self) -> bool {
        self.end <= self.start
    }

    pub const fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub const fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

macro_rules! token_kinds {
    (
        punctuators { $($punctuator:ident = $punctuator_text:literal,)* }
        keywords { $($keyword:ident = $keyword_text:literal,)* }
    ) => {
        /// What a token is. Alternate spellings (`__const`, `_Bool`, `and`, `<%`) are folded.
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        #[repr(u8)]
        pub enum TokenKind {
            Identifier,
            /// A preprocessing number: an integer or floating literal with any suffix.
            Number,
            CharLiteral,
            StringLiteral,
            /// A stray character or an unterminated literal.
            Unknown,
            Eof,
            $($punctuator,)*
            $($keyword,)*
        }

        impl TokenKind {
            /// The usual spelling of a punctuator or keyword, or a description of another token.
            pub const fn spelling(self) -> &'static str {
                match self {
                    Self::Identifier => "identifier",
                    Self::Number => "number",
                    Self::CharLiteral => "character literal",
                    Self::StringLiteral => "string literal",
                    Self::Unknown => "stray character",
                    Self::Eof => "end of file",
                    $(Self::$punctuator => $punctuator_text,)*
                    $(Self::$keyword => $keyword_text,)*
                }
            }

            pub const fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|*)
            }

            pub const fn is_punctuator(self) -> bool {
                matches!(self, $(Self::$punctuator)|*)
            }
        }
    };
}

token_kinds! {
    punctuators {
        LParen = "(",
        RParen = ")",
        LBracket = "[",
        RBracket = "]",
        LBrace = "{",
        RBrace = "}",
        Dot = ".",
        DotStar = ".*",
        Ellipsis = "...",
        Arrow = "->",
        ArrowStar = "->*",
        Plus = "+",
        PlusPlus = "++",
        PlusEqual = "+=",
        Minus = "-",
        MinusMinus = "--",
        MinusEqual = "-=",
        Star = "*",
        StarEqual = "*=",
        Slash = "/",
        SlashEqual = "/=",
        Percent = "%",
        PercentEqual = "%=",
        Amp = "&",
        AmpAmp = "&&",
        AmpEqual = "&=",
        Pipe = "|",
        PipePipe = "||",
        PipeEqual = "|=",
        Caret = "^",
        CaretEqual = "^=",
        Tilde = "~",
        Bang = "!",
        BangEqual = "!=",
        Equal = "=",
        EqualEqual = "==",
        Less = "<",
        LessEqual = "<=",
        LessLess = "<<",
        LessLessEqual = "<<=",
        Spaceship = "<=>",
        Greater = ">",
        GreaterEqual = ">=",
        GreaterGreater = ">>",
        GreaterGreaterEqual = ">>=",
        Question = "?",
        Colon = ":",
        ColonColon = "::",
        Semicolon = ";",
        Comma = ",",
        Hash = "#",
        HashHash = "##",
    }
    keywords {
        KwAlignas = "alignas",
        KwAlignof = "alignof",
        KwAsm = "asm",
        KwAtomic = "_Atomic",
        KwAttribute = "__attribute__",
        KwAuto = "auto",
        KwAutoType = "__auto_type",
        KwBFloat16 = "__bf16",
        KwBitInt = "_BitInt",
        KwBool = "bool",
        KwBreak = "break",
        KwCase = "case",
        KwCatch = "catch",
        KwChar = "char",
        KwChar8 = "char8_t",
        KwChar16 = "char16_t",
        KwChar32 = "char32_t",
        KwClass = "class",
        KwCoAwait = "co_await",
        KwCoReturn = "co_return",
        KwCoYield = "co_yield",
        KwComplex = "_Complex",
        KwConcept = "concept",
        KwConst = "const",
        KwConstCast = "const_cast",
        KwConsteval = "consteval",
        KwConstexpr = "constexpr",
        KwConstinit = "constinit",
        KwContinue = "continue",
        KwDecimal32 = "_Decimal32",
        KwDecimal64 = "_Decimal64",
        KwDecimal128 = "_Decimal128",
        KwDecltype = "decltype",
        KwDefault = "default",
        KwDelete = "delete",
        KwDo = "do",
        KwDouble = "double",
        KwDynamicCast = "dynamic_cast",
        KwElse = "else",
        KwEnum = "enum",
        KwExplicit = "explicit",
        KwExport = "export",
        KwExtension = "__extension__",
        KwExtern = "extern",
        KwFalse = "false",
        KwFloat = "float",
        KwFloat16 = "_Float16",
        KwFloat32 = "_Float32",
        KwFloat32x = "_Float32x",
        KwFloat64 = "_Float64",
        KwFloat64x = "_Float64x",
        KwFloat80 = "__float80",
        KwFloat128 = "__float128",
        KwFor = "for",
        KwFriend = "friend",
        KwGeneric = "_Generic",
        KwGoto = "goto",
        KwIf = "if",
        KwImag = "__imag__",
        KwInline = "inline",
        KwInt = "int",
        KwInt128 = "__int128",
        KwIsoFloat128 = "_Float128",
        KwLabel = "__label__",
        KwLong = "long",
        KwMutable = "mutable",
        KwNamespace = "namespace",
        KwNew = "new",
        KwNoexcept = "noexcept",
        KwNonnull = "_Nonnull",
        KwNoreturn = "_Noreturn",
        KwNull = "__null",
        KwNullable = "_Nullable",
        KwNullUnspecified = "_Null_unspecified",
        KwNullptr = "nullptr",
        KwOperator = "operator",
        KwPrivate = "private",
        KwProtected = "protected",
        KwPublic = "public",
        KwReal = "__real__",
        KwRegister = "register",
        KwReinterpretCast = "reinterpret_cast",
        KwRequires = "requires",
        KwRestrict = "restrict",
        KwReturn = "return",
        KwShort = "short",
        KwSigned = "signed",
        KwSizeof = "sizeof",
        KwStatic = "static",
        KwStaticAssert = "static_assert",
        KwStaticCast = "static_cast",
        KwStruct = "struct",
        KwSwitch = "switch",
        KwTemplate = "template",
        KwThis = "this",
        KwThreadLocal = "thread_local",
        KwThrow = "throw",
        KwTrue = "true",
        KwTry = "try",
        KwTypedef = "typedef",
        KwTypeid = "typeid",
        KwTypename = "typename",
        KwTypeof = "typeof",
        KwTypeofUnqual = "typeof_unqual",
        KwUnion = "union",
        KwUnsigned = "unsigned",
        KwUsing = "using",
        KwVirtual = "virtual",
        KwVoid = "void",
        KwVolatile = "volatile",
        KwWChar = "wchar_t",
        KwWhile = "while",
    }
}
