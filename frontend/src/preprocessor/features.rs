//! What `__has_builtin` and `__has_attribute` answer: what GCC 12 does, as that is the compiler
//! whose extensions are understood here.

use crate::Language;

/// These follow `__builtin_`.
const FUNCTIONS: &str = "\
    FILE FUNCTION LINE _Exit __clear_cache __fprintf_chk __memcpy_chk __memmove_chk \
    __mempcpy_chk __memset_chk __printf_chk __snprintf_chk __sprintf_chk __stpcpy_chk \
    __stpncpy_chk __strcat_chk __strcpy_chk __strncat_chk __strncpy_chk __vfprintf_chk \
    __vprintf_chk __vsnprintf_chk __vsprintf_chk _exit abort abs add_overflow add_overflow_p \
    aggregate_incoming_address aligned_alloc alloca alloca_with_align alloca_with_align_and_max \
    apply apply_args assoc_barrier assume_aligned bcmp bcopy bswap128 bswap16 bswap32 bswap64 \
    bzero calloc classify_type clear_padding clrsb clrsbimax clrsbl clrsbll clz clzimax clzl \
    clzll constant_p convertvector copysignq cpu_init cpu_is cpu_supports ctz ctzimax ctzl ctzll \
    dcgettext dgettext dynamic_object_size execl execle execlp execv execve execvp exit expect \
    expect_with_probability extend_pointer extract_return_addr fabsq feclearexcept fegetenv \
    fegetexceptflag fegetround feholdexcept feraiseexcept fesetenv fesetexceptflag fesetround \
    fetestexcept feupdateenv ffs ffsimax ffsl ffsll fork fpclassify fprintf fprintf_unlocked \
    fputc fputc_unlocked fputs fputs_unlocked frame_address free frob_return_addr fscanf fwrite \
    fwrite_unlocked gamma_r gammaf_r gammal_r gettext has_attribute huge_valq imaxabs index infq \
    isalnum isalpha isascii isblank iscntrl isdigit isfinite isgraph isgreater isgreaterequal \
    isinf_sign isless islessequal islessgreater islower isnormal isprint ispunct isspace \
    isunordered isupper iswalnum iswalpha iswblank iswcntrl iswdigit iswgraph iswlower iswprint \
    iswpunct iswspace iswupper iswxdigit isxdigit labs lgamma_r lgammaf_r lgammal_r llabs \
    longjmp malloc memchr memcmp memcpy memmove mempcpy memset ms_va_copy ms_va_end ms_va_start \
    mul_overflow mul_overflow_p nanq nansq next_arg object_size offsetof parity parityimax \
    parityl parityll popcount popcountimax popcountl popcountll posix_memalign prefetch printf \
    printf_unlocked putc putc_unlocked putchar putchar_unlocked puts puts_unlocked realloc \
    return return_address rindex sadd_overflow saddl_overflow saddll_overflow saveregs scanf \
    set_thread_pointer setjmp shuffle shufflevector smul_overflow smull_overflow smulll_overflow \
    snprintf speculation_safe_value speculation_safe_value_ptr sprintf sscanf ssub_overflow \
    ssubl_overflow ssubll_overflow stack_restore stack_save stpcpy stpncpy strcasecmp strcat \
    strchr strcmp strcpy strcspn strdup strfmon strftime strlen strncasecmp strncat strncmp \
    strncpy strndup strnlen strpbrk strrchr strspn strstr sub_overflow sub_overflow_p \
    sysv_va_copy sysv_va_end sysv_va_start thread_pointer toascii tolower toupper towlower \
    towupper trap uadd_overflow uaddl_overflow uaddll_overflow umul_overflow umull_overflow \
    umulll_overflow unreachable unwind_init usub_overflow usubl_overflow usubll_overflow \
    va_arg_pack va_arg_pack_len va_copy va_end va_start vfprintf vfscanf vprintf vscanf \
    vsnprintf vsprintf vsscanf";

/// These follow `__builtin_`, and may end in a suffix for a floating type.
const MATH_FUNCTIONS: &str = "\
    acos acosh asin asinh atan atan2 atanh cabs cacos cacosh carg casin casinh catan catanh cbrt \
    ccos ccosh ceil cexp cexpi cimag clog clog10 conj copysign cos cosh cpow cproj creal csin \
    csinh csqrt ctan ctanh drem erf erfc exp exp10 exp2 expm1 fabs fdim finite floor fma fmax \
    fmin fmod frexp gamma huge_val hypot iceil ifloor ilogb inf irint iround isinf isnan j0 j1 \
    jn lceil ldexp lfloor lgamma llceil llfloor llrint llround log log10 log1p log2 logb lrint \
    lround modf nan nans nearbyint nextafter nexttoward pow pow10 powi remainder remquo rint \
    round roundeven scalb scalbln scalbn signbit significand sin sincos sinh sqrt tan tanh \
    tgamma trunc y0 y1 yn";

/// These may end in an operand size.
const ATOMICS: &str = "\
    __atomic_add_fetch __atomic_always_lock_free __atomic_and_fetch __atomic_clear \
    __atomic_compare_exchange __atomic_compare_exchange_n __atomic_exchange __atomic_exchange_n \
    __atomic_feraiseexcept __atomic_fetch_add __atomic_fetch_and __atomic_fetch_nand \
    __atomic_fetch_or __atomic_fetch_sub __atomic_fetch_xor __atomic_is_lock_free __atomic_load \
    __atomic_load_n __atomic_nand_fetch __atomic_or_fetch __atomic_signal_fence __atomic_store \
    __atomic_store_n __atomic_sub_fetch __atomic_test_and_set __atomic_thread_fence \
    __atomic_xor_fetch __sync_add_and_fetch __sync_and_and_fetch __sync_bool_compare_and_swap \
    __sync_fetch_and_add __sync_fetch_and_and __sync_fetch_and_nand __sync_fetch_and_or \
    __sync_fetch_and_sub __sync_fetch_and_xor __sync_lock_release __sync_lock_test_and_set \
    __sync_nand_and_fetch __sync_or_and_fetch __sync_sub_and_fetch __sync_synchronize \
    __sync_val_compare_and_swap __sync_xor_and_fetch";

/// Known in C++ only.
const CXX_BUILTINS: &str = "\
    __builtin_addressof __builtin_bit_cast __builtin_is_constant_evaluated \
    __builtin_is_corresponding_member __builtin_is_pointer_interconvertible_with_class \
    __builtin_launder __builtin_source_location __has_nothrow_assign __has_nothrow_constructor \
    __has_nothrow_copy __has_trivial_assign __has_trivial_constructor __has_trivial_copy \
    __has_trivial_destructor __has_unique_object_representations __has_virtual_destructor \
    __integer_pack __is_abstract __is_aggregate __is_assignable __is_base_of __is_class \
    __is_constructible __is_empty __is_enum __is_final __is_layout_compatible __is_literal_type \
    __is_pod __is_pointer_interconvertible_base_of __is_polymorphic __is_same __is_same_as \
    __is_standard_layout __is_trivial __is_trivially_assignable __is_trivially_constructible \
    __is_trivially_copyable __is_union __underlying_type";

/// GNU attributes of both languages.
const ATTRIBUTES: &str = "\
    access alias aligned alloc_align alloc_size always_inline artificial assume_aligned cdecl \
    cleanup cold common const constructor copy deprecated designated_init destructor error \
    externally_visible fallthrough fastcall flatten force_align_arg_pointer format format_arg \
    gcc_struct gnu_inline hot ifunc interrupt leaf malloc may_alias mode ms_abi ms_struct naked \
    no_address_safety_analysis no_icf no_instrument_function no_profile_instrument_function \
    no_reorder no_sanitize no_sanitize_address no_sanitize_coverage no_sanitize_thread \
    no_sanitize_undefined no_split_stack no_stack_limit no_stack_protector nocf_check noclone \
    nocommon noinit noinline noipa nonnull nonstring noplt noreturn nothrow optimize packed \
    patchable_function_entry persistent pure regparm retain returns_nonnull returns_twice \
    scalar_storage_order section sentinel simd stack_protect stdcall symver sysv_abi \
    tainted_args target target_clones thiscall tls_model transparent_union unavailable \
    uninitialized unused used vector_size visibility volatile warn_if_not_aligned warn_unused \
    warn_unused_result warning weak weakref zero_call_used_regs";

fn lists(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

pub(super) fn has_builtin(name: &str, language: Language) -> bool {
    let is_library_function = |name: &str| {
        let suffixes = ["", "f", "l", "f16", "f32", "f64", "f128", "f32x", "f64x"];
        let mut stems = suffixes.iter().filter_map(|suffix| name.strip_suffix(suffix));
        lists(FUNCTIONS, name) || stems.any(|stem| lists(MATH_FUNCTIONS, stem))
    };
    let sizes = ["", "_1", "_2", "_4", "_8", "_16"];
    let is_of_language = if language.is_cxx() {
        lists(CXX_BUILTINS, name)
    } else {
        matches!(name, "__builtin_choose_expr" | "__builtin_types_compatible_p")
    };
    is_of_language
        || name.strip_prefix("__builtin_").is_some_and(is_library_function)
        // Of the functions that are also built in under their own names, those that code tests.
        || (["mem", "str", "bc"].iter().any(|start| name.starts_with(start)) && lists(FUNCTIONS, name))
        || sizes.iter().filter_map(|size| name.strip_suffix(size)).any(|stem| lists(ATOMICS, stem))
}

fn without_underscores(name: &str) -> &str {
    name.strip_prefix("__").and_then(|name| name.strip_suffix("__")).unwrap_or(name)
}

pub(super) fn has_gnu_attribute(name: &str, language: Language) -> bool {
    let name = without_underscores(name);
    lists(ATTRIBUTES, name) || (language.is_cxx() && matches!(name, "abi_tag" | "init_priority"))
}

/// The date of a standard attribute.
pub(super) fn standard_attribute(name: &str, language: Language) -> Option<u32> {
    Some(match (without_underscores(name), language.is_cxx()) {
        ("noreturn", true) => 200809,
        ("deprecated", true) => 201309,
        ("fallthrough" | "maybe_unused", true) => 201603,
        ("likely" | "unlikely" | "no_unique_address", true) => 201803,
        ("nodiscard", true) => 201907,
        ("deprecated" | "fallthrough" | "maybe_unused", false) => 201904,
        ("nodiscard", false) => 202003,
        _ => return None,
    })
}
