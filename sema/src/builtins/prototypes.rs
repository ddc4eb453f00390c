//! The builtins that have a prototype. Names are given without `__builtin_`.

use crate::ast::{FloatKind, IntKind, Type};

/// Signatures, each with the names that have it.
type Table = &'static [(&'static str, &'static str)];

/// A signature, and the type that its `T` stands for.
type Prototype = (&'static str, Type);

const INTRINSICS: Table = &[
    ("void() noreturn", "trap unreachable"),
    ("void()", "debugtrap cpu_init unwind_init"),
    ("long(long, long)", "expect"),
    ("long(long, long, double)", "expect_with_probability"),
    ("bool()", "is_constant_evaluated"),
    ("void(bool)", "assume"),
    ("int()", "LINE COLUMN va_arg_pack va_arg_pack_len"),
    ("const char*()", "FILE FILE_NAME FUNCTION"),
    ("const void*()", "source_location"),
    ("ushort(ushort)", "bswap16"),
    ("unsigned(unsigned)", "bswap32"),
    ("uint64(uint64)", "bswap64"),
    ("uint128(uint128)", "bswap128"),
    ("size(const void*, int)", "object_size dynamic_object_size"),
    ("void*(const void*, size, ...)", "assume_aligned"),
    ("void(const void*, ...)", "prefetch"),
    ("void*(size, size)", "alloca_with_align"),
    ("void*(size, size, size)", "alloca_with_align_and_max"),
    ("void*(unsigned)", "return_address frame_address"),
    ("void*(void*)", "extract_return_addr frob_return_addr"),
    ("void*()", "apply_args dwarf_cfa thread_pointer stack_save"),
    ("void(void*)", "stack_restore clear_padding coro_destroy"),
    ("void(void*) throws", "coro_resume"),
    ("bool(void*)", "coro_done"),
    ("void*(void*, size, bool)", "coro_promise"),
    ("void(void*, void*)", "__clear_cache"),
    ("void(void*) noreturn", "return"),
    ("int(void*)", "setjmp"),
    ("void(void*, int) noreturn", "longjmp"),
    ("int(const char*)", "cpu_is cpu_supports"),
    ("void*(void*, const void*, size, size)", "__memcpy_chk __memmove_chk __mempcpy_chk"),
    ("void*(void*, int, size, size)", "__memset_chk"),
    ("char*(char*, const char*, size)", "__strcpy_chk __stpcpy_chk __strcat_chk"),
    ("char*(char*, const char*, size, size)", "__strncpy_chk __stpncpy_chk __strncat_chk"),
    ("int(char*, int, size, const char*, ...)", "__sprintf_chk"),
    ("int(char*, int, size, const char*, va_list)", "__vsprintf_chk"),
    ("int(char*, size, int, size, const char*, ...)", "__snprintf_chk"),
    ("int(char*, size, int, size, const char*, va_list)", "__vsnprintf_chk"),
    ("int(int, const char*, ...)", "__printf_chk"),
    ("int(void*, int, const char*, ...)", "__fprintf_chk"),
    ("int(int, const char*, va_list)", "__vprintf_chk"),
    ("int(void*, int, const char*, va_list)", "__vfprintf_chk"),
    ("int(uint64)", "clzimax ctzimax clrsbimax ffsimax popcountimax parityimax"),
    ("int(ushort)", "clzs ctzs"),
    ("void*(void*, void*, size)", "apply"),
    ("char*(const char*, int, size)", "char_memchr"),
];

/// These take the suffixes `l` and `ll`. `T` is unsigned.
const BIT_COUNTS: Table = &[("int(T)", "clz ctz popcount parity clrsb ffs")];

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
    ("T(T)", "significand sin sinh sqrt tan tanh tgamma trunc y0 y1"),
    ("T(T, T)", "atan2 copysign fdim fmax fmin fmod hypot nextafter pow remainder scalb"),
    ("T(T, T, T)", "fma"),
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

const FLOATING_SUFFIXES: &[(&str, FloatKind)] = &[
    ("", FloatKind::Double),
    ("f", FloatKind::Float),
    ("l", FloatKind::LongDouble),
    ("q", FloatKind::Float128),
    ("f16", FloatKind::Float16),
    ("f32", FloatKind::Float32),
    ("f64", FloatKind::Float64),
    ("f128", FloatKind::Float128),
    ("f32x", FloatKind::Float32x),
    ("f64x", FloatKind::Float64x),
    ("d32", FloatKind::Decimal32),
    ("d64", FloatKind::Decimal64),
    ("d128", FloatKind::Decimal128),
];

const INTEGER_SUFFIXES: [(&str, IntKind, IntKind); 3] = [
    ("", IntKind::Int, IntKind::UnsignedInt),
    ("l", IntKind::Long, IntKind::UnsignedLong),
    ("ll", IntKind::LongLong, IntKind::UnsignedLongLong),
];

fn find(table: Table, name: &str) -> Option<&'static str> {
    let mut entries = table.iter();
    entries.find(|(_, names)| names.split(' ').any(|listed| listed == name)).map(|entry| entry.0)
}

/// One that exists only with the prefix.
pub(super) fn intrinsic(name: &str) -> Option<Prototype> {
    if let Some(signature) = find(INTRINSICS, name) {
        return Some((signature, Type::VOID));
    }
    INTEGER_SUFFIXES.iter().find_map(|&(suffix, signed, unsigned)| {
        let Some(checked) = name.strip_suffix("_overflow") else {
            return Some((find(BIT_COUNTS, name.strip_suffix(suffix)?)?, Type::int(unsigned)));
        };
        let kind = match checked.strip_suffix(suffix)? {
            "sadd" | "ssub" | "smul" => signed,
            "uadd" | "usub" | "umul" => unsigned,
            _ => return None,
        };
        Some(("bool(T, T, T*)", Type::int(kind)))
    })
}

/// One that stands for a function of the C library.
pub(super) fn library(name: &str) -> Option<Prototype> {
    if let Some(signature) = find(LIBRARY, name) {
        return Some((signature, Type::VOID));
    }
    FLOATING_SUFFIXES.iter().find_map(|&(suffix, kind)| {
        Some((find(MATHEMATICS, name.strip_suffix(suffix)?)?, Type::float(kind)))
    })
}
