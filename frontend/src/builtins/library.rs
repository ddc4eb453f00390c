//! The builtins that stand for functions of the C library, or come in one version for each type.

use crate::syntax::BuiltinType::{self, *};

/// Signatures, each with the names that have it.
type Table = &'static [(&'static str, &'static str)];

/// A signature, and the type that its `T` stands for.
pub type Prototype = (&'static str, BuiltinType);

/// Only their headers give their types.
const DECLARED: &str = "\
    dcgettext dgettext execl execle execlp execv execve execvp feclearexcept fegetenv \
    fegetexceptflag fegetround feholdexcept feraiseexcept fesetenv fesetexceptflag fesetround \
    fetestexcept feupdateenv fork fprintf_unlocked fputc_unlocked fputs_unlocked fwrite_unlocked \
    gettext lgamma_r lgammaf_r lgammal_r printf_unlocked putc_unlocked putchar_unlocked strfmon \
    strftime vsscanf";

/// These take the suffixes `l` and `ll`. `T` is unsigned.
const BIT_COUNTS: Table =
    &[("int(T)", "clz ctz popcount parity clrsb ffs"), ("T(T, T, T, T*)", "addc subc")];

const LIBRARY: Table = &[
    ("void() noreturn", "abort"),
    ("void(int) noreturn", "exit _exit _Exit"),
    ("void*(size)", "malloc alloca"),
    ("void*(size, size)", "calloc aligned_alloc"),
    ("void*(void*, size)", "realloc"),
    ("int(void**, size, size)", "posix_memalign"),
    ("void(void*)", "free"),
    ("void*(void*, const void*, size)", "memcpy memmove mempcpy"),
    ("void*(void*, int, size)", "memset"),
    ("void*(const void*, int, size)", "memchr"),
    ("int(const void*, const void*, size)", "memcmp bcmp"),
    ("void(const void*, void*, size)", "bcopy"),
    ("void(void*, size)", "bzero"),
    ("size(const char*)", "strlen"),
    ("size(const char*, size)", "strnlen"),
    ("size(const char*, const char*)", "strspn strcspn"),
    ("int(const char*, const char*)", "strcmp strcasecmp"),
    ("int(const char*, const char*, size)", "strncmp strncasecmp"),
    ("char*(char*, const char*)", "strcpy stpcpy strcat"),
    ("char*(char*, const char*, size)", "strncpy stpncpy strncat"),
    ("char*(const char*)", "strdup"),
    ("char*(const char*, size)", "strndup"),
    ("char*(const char*, int)", "strchr strrchr index rindex"),
    ("char*(const char*, const char*)", "strstr strpbrk"),
    ("size(const wchar*)", "wcslen"),
    ("int(const wchar*, const wchar*, size)", "wmemcmp"),
    ("wchar*(const wchar*, wchar, size)", "wmemchr"),
    ("wchar*(wchar*, const wchar*, size)", "wmemcpy wmemmove"),
    ("int(const char*, ...)", "printf scanf"),
    ("int(void*, const char*, ...)", "fprintf fscanf"),
    ("int(char*, const char*, ...)", "sprintf"),
    ("int(const char*, const char*, ...)", "sscanf"),
    ("int(char*, size, const char*, ...)", "snprintf"),
    ("int(const char*, va_list)", "vprintf vscanf"),
    ("int(void*, const char*, va_list)", "vfprintf vfscanf"),
    ("int(char*, const char*, va_list)", "vsprintf"),
    ("int(char*, size, const char*, va_list)", "vsnprintf"),
    ("int(const char*)", "puts"),
    ("int(const char*, void*)", "fputs"),
    ("int(int, void*)", "fputc putc"),
    ("size(const void*, size, size, void*)", "fwrite"),
    ("int(int)", "abs putchar tolower toupper toascii isascii isalnum isalpha isblank iscntrl"),
    ("int(int)", "isdigit isgraph islower isprint ispunct isspace isupper isxdigit"),
    ("int(unsigned)", "iswalnum iswalpha iswblank iswcntrl iswdigit iswgraph iswlower iswprint"),
    ("int(unsigned)", "iswpunct iswspace iswupper iswxdigit"),
    ("unsigned(unsigned)", "towlower towupper"),
    ("long(long)", "labs"),
    ("llong(llong)", "llabs"),
    ("int64(int64)", "imaxabs"),
];

/// These take a suffix for each floating type.
const MATHEMATICS: Table = &[
    ("T()", "inf huge_val"),
    ("T(const char*)", "nan nans"),
    ("T(T)", "acos acosh asin asinh atan atanh cbrt ceil cos cosh erf erfc exp exp10 exp2 expm1"),
    ("T(T)", "fabs floor j0 j1 lgamma log log10 log1p log2 logb nearbyint rint round roundeven"),
    ("T(T)", "gamma significand sin sinh sqrt tan tanh tgamma trunc y0 y1"),
    ("T(T, T)", "atan2 copysign fdim fmax fmin fmod hypot nextafter pow remainder scalb"),
    ("T(T, T, T)", "fma"),
    ("T(int, T)", "jn yn"),
    ("T(T, int)", "ldexp scalbn powi"),
    ("T(T, long)", "scalbln"),
    ("T(T, ldouble)", "nexttoward"),
    ("T(T, int*)", "frexp"),
    ("T(T, T*)", "modf"),
    ("T(T, T, int*)", "remquo"),
    ("void(T, T*, T*)", "sincos"),
    ("int(T)", "ilogb iceil ifloor irint iround finite isinf isnan signbit"),
    ("long(T)", "lrint lround lceil lfloor"),
    ("llong(T)", "llrint llround llceil llfloor"),
    ("T(complex)", "cabs carg cimag creal"),
    ("complex(complex)", "cacos cacosh casin casinh catan catanh ccos ccosh cexp clog clog10"),
    ("complex(complex)", "conj cproj csin csinh csqrt ctan ctanh"),
    ("complex(complex, complex)", "cpow"),
];

const FLOATING_SUFFIXES: &[(&str, BuiltinType)] = &[
    ("", Double),
    ("f", Float),
    ("l", LongDouble),
    ("q", Float128),
    ("f16", Float16),
    ("f16b", BFloat16),
    ("f32", Float32),
    ("f64", Float64),
    ("f128", Float128),
    ("f32x", Float32x),
    ("f64x", Float64x),
    ("d32", Decimal32),
    ("d64", Decimal64),
    ("d128", Decimal128),
];

const INTEGER_SUFFIXES: [(&str, BuiltinType, BuiltinType); 3] =
    [("", Int, UnsignedInt), ("l", Long, UnsignedLong), ("ll", LongLong, UnsignedLongLong)];

fn find(table: Table, name: &str) -> Option<&'static str> {
    let mut entries = table.iter();
    entries.find(|(_, names)| names.split(' ').any(|listed| listed == name)).map(|entry| entry.0)
}

pub(super) fn is_declared_by_header(name: &str) -> bool {
    DECLARED.split(' ').any(|listed| listed == name)
}

/// One that counts bits or checks for overflow in the integer type that its suffix names.
pub(super) fn integer_function(name: &str) -> Option<Prototype> {
    INTEGER_SUFFIXES.iter().find_map(|&(suffix, signed, unsigned)| {
        let Some(checked) = name.strip_suffix("_overflow") else {
            return Some((find(BIT_COUNTS, name.strip_suffix(suffix)?)?, unsigned));
        };
        let kind = match checked.strip_suffix(suffix)? {
            "sadd" | "ssub" | "smul" => signed,
            "uadd" | "usub" | "umul" => unsigned,
            _ => return None,
        };
        Some(("bool(T, T, T*)", kind))
    })
}

/// The function of the C library with this name.
pub fn library_function(name: &str) -> Option<Prototype> {
    if let Some(signature) = find(LIBRARY, name) {
        return Some((signature, Void));
    }
    FLOATING_SUFFIXES
        .iter()
        .find_map(|&(suffix, kind)| Some((find(MATHEMATICS, name.strip_suffix(suffix)?)?, kind)))
}
