//! Each builtin that has a name of its own: what it is, who offers it, and its names.

use super::Builtin::{self, Generic, Syntax, Template, Trait, Transform};
use super::Offer;
use super::Rule::*;
use super::Template::*;
use super::Transform::*;
use crate::syntax::BuiltinType::{Bool, Int, Void};

pub(super) type Rows = &'static [(Builtin, Offer, &'static str)];

/// Clang, and GCC from this release on.
pub(super) const fn since(gcc: u8) -> Offer {
    Offer { first_gcc: Some(gcc), in_clang: true, in_c: true, in_cxx: true }
}

pub(super) const ALL: Offer = since(0);
pub(super) const CLANG: Offer = Offer { first_gcc: None, ..ALL };
pub(super) const NONE: Offer = Offer { in_clang: false, ..CLANG };
const GCC: Offer = gcc_only(ALL);

const fn gcc_only(offer: Offer) -> Offer {
    Offer { in_clang: false, ..offer }
}

const fn cxx(offer: Offer) -> Offer {
    Offer { in_c: false, ..offer }
}

const fn c(offer: Offer) -> Offer {
    Offer { in_cxx: false, ..offer }
}

const fn typed(signature: &'static str) -> Builtin {
    Builtin::Function((signature, Void))
}

/// These follow `__builtin_`.
#[rustfmt::skip]
pub(super) const PREFIXED: Rows = &[
    (typed("void() noreturn"), ALL, "trap unreachable"),
    (typed("void(const char*, const char*) noreturn"), CLANG, "verbose_trap"),
    (typed("void()"), ALL, "cpu_init unwind_init"),
    (typed("void()"), CLANG, "debugtrap"),
    (typed("long(long, long)"), ALL, "expect"),
    (typed("long(long, long, double)"), ALL, "expect_with_probability"),
    (typed("bool()"), cxx(ALL), "is_constant_evaluated"),
    (typed("void(bool)"), CLANG, "assume"),
    (typed("int()"), ALL, "LINE"),
    (typed("int()"), CLANG, "COLUMN flt_rounds"),
    (typed("int()"), GCC, "va_arg_pack va_arg_pack_len"),
    (typed("const char*()"), ALL, "FILE FUNCTION"),
    (typed("const char*()"), CLANG, "FILE_NAME"),
    (typed("const void*()"), cxx(ALL), "source_location"),
    (typed("ushort(ushort)"), ALL, "bswap16"),
    (typed("unsigned(unsigned)"), ALL, "bswap32"),
    (typed("uint64(uint64)"), ALL, "bswap64"),
    (typed("uint128(uint128)"), GCC, "bswap128"),
    (typed("uchar(uchar)"), CLANG, "bitreverse8"),
    (typed("ushort(ushort)"), CLANG, "bitreverse16"),
    (typed("unsigned(unsigned)"), CLANG, "bitreverse32"),
    (typed("uint64(uint64)"), CLANG, "bitreverse64"),
    (typed("uchar(uchar, uchar)"), CLANG, "rotateleft8 rotateright8"),
    (typed("ushort(ushort, ushort)"), CLANG, "rotateleft16 rotateright16"),
    (typed("unsigned(unsigned, unsigned)"), CLANG, "rotateleft32 rotateright32"),
    (typed("uint64(uint64, uint64)"), CLANG, "rotateleft64 rotateright64"),
    (typed("uint64()"), CLANG, "readcyclecounter readsteadycounter"),
    (typed("size(const void*, int)"), ALL, "object_size dynamic_object_size"),
    (typed("void*(const void*, size, ...)"), ALL, "assume_aligned"),
    (typed("void(const void*, ...)"), ALL, "prefetch"),
    (typed("void*(size, size)"), ALL, "alloca_with_align"),
    (typed("void*(size, size, size)"), GCC, "alloca_with_align_and_max"),
    (typed("void*(unsigned)"), ALL, "return_address frame_address"),
    (typed("void*(void*)"), ALL, "extract_return_addr frob_return_addr"),
    (typed("void*()"), ALL, "dwarf_cfa thread_pointer"),
    (typed("void*()"), GCC, "apply_args stack_save"),
    (typed("void(void*)"), GCC, "stack_restore clear_padding"),
    (typed("void(void*)"), cxx(ALL), "coro_destroy"),
    (typed("void(void*) throws"), cxx(ALL), "coro_resume"),
    (typed("bool(void*)"), cxx(ALL), "coro_done"),
    (typed("void*(void*, size, bool)"), cxx(ALL), "coro_promise"),
    (typed("void*()"), cxx(CLANG), "coro_noop"),
    (typed("void(void*, void*)"), ALL, "__clear_cache"),
    (typed("void(void*) noreturn"), GCC, "return"),
    (typed("int(void*)"), ALL, "setjmp"),
    (typed("void(void*, int) noreturn"), ALL, "longjmp"),
    (typed("int(const char*)"), ALL, "cpu_is cpu_supports"),
    (typed("void*(void*, const void*, size, size)"), ALL, "__memcpy_chk __memmove_chk __mempcpy_chk"),
    (typed("void*(void*, int, size, size)"), ALL, "__memset_chk"),
    (typed("char*(char*, const char*, size)"), ALL, "__strcpy_chk __stpcpy_chk __strcat_chk"),
    (typed("char*(char*, const char*, size, size)"), ALL, "__strncpy_chk __stpncpy_chk __strncat_chk"),
    (typed("size(char*, const char*, size, size)"), CLANG, "__strlcpy_chk __strlcat_chk"),
    (typed("int(char*, int, size, const char*, ...)"), ALL, "__sprintf_chk"),
    (typed("int(char*, int, size, const char*, va_list)"), ALL, "__vsprintf_chk"),
    (typed("int(char*, size, int, size, const char*, ...)"), ALL, "__snprintf_chk"),
    (typed("int(char*, size, int, size, const char*, va_list)"), ALL, "__vsnprintf_chk"),
    (typed("int(int, const char*, ...)"), ALL, "__printf_chk"),
    (typed("int(void*, int, const char*, ...)"), ALL, "__fprintf_chk"),
    (typed("int(int, const char*, va_list)"), ALL, "__vprintf_chk"),
    (typed("int(void*, int, const char*, va_list)"), ALL, "__vfprintf_chk"),
    (typed("int(uint64)"), GCC, "clzimax ctzimax clrsbimax ffsimax popcountimax parityimax"),
    (typed("int(ushort)"), CLANG, "clzs ctzs"),
    (typed("void*(void*, void*, size)"), GCC, "apply"),
    (typed("char*(const char*, int, size)"), CLANG, "char_memchr"),

    (Generic(ArgumentLists(1)), ALL, "va_start va_end ms_va_start ms_va_end"),
    (Generic(ArgumentLists(1)), c(since(15)), "c23_va_start"),
    (Generic(ArgumentLists(1)), GCC, "sysv_va_start sysv_va_end"),
    (Generic(ArgumentLists(2)), ALL, "va_copy ms_va_copy"),
    (Generic(ArgumentLists(2)), GCC, "sysv_va_copy"),
    (Generic(Values(1, Int)), ALL, "isnan isinf isinf_sign isfinite isnormal signbit"),
    (Generic(Values(1, Int)), since(13), "issignaling"),
    (Generic(Values(1, Int)), CLANG, "issubnormal iszero"),
    (Generic(Values(1, Int)), since(14), "clzg ctzg popcountg"),
    (Generic(Values(1, Int)), gcc_only(since(14)), "clrsbg ffsg parityg"),
    (Generic(Values(2, Int)), ALL, "isgreater isgreaterequal isless islessequal islessgreater isunordered"),
    (Generic(Values(2, Int)), CLANG, "isfpclass"),
    (Generic(Values(6, Int)), ALL, "fpclassify"),
    (Generic(Values(3, Bool)), ALL, "add_overflow sub_overflow mul_overflow"),
    (Generic(Values(3, Bool)), GCC, "add_overflow_p sub_overflow_p mul_overflow_p"),
    (Generic(Values(1, Bool)), cxx(GCC), "is_pointer_interconvertible_with_class"),
    (Generic(Values(2, Bool)), cxx(GCC), "is_corresponding_member"),
    (Generic(Values(2, Bool)), CLANG, "is_aligned"),
    (Generic(Values(2, Void)), CLANG, "nontemporal_store"),
    (Generic(Identity), cxx(ALL), "launder"),
    (Generic(Identity), ALL, "call_with_static_chain"),
    (Generic(Identity), GCC, "speculation_safe_value assoc_barrier"),
    (Generic(Identity), CLANG, "unpredictable annotation"),
    (Generic(LikeFirst), CLANG, "align_up align_down nondeterministic_value elementwise_abs \
        elementwise_add_sat elementwise_bitreverse elementwise_ceil elementwise_clzg \
        elementwise_copysign elementwise_ctzg elementwise_floor elementwise_fma elementwise_fshl \
        elementwise_fshr elementwise_max elementwise_min elementwise_popcount elementwise_round \
        elementwise_roundeven elementwise_sqrt elementwise_sub_sat elementwise_trunc"),
    (Generic(LikeElement), CLANG, "nontemporal_load reduce_add reduce_and reduce_max reduce_min \
        reduce_mul reduce_or reduce_xor"),
    (Generic(AddressOf), cxx(ALL), "addressof"),
    (Generic(Choose), c(ALL), "choose_expr"),
    (Generic(IsConstant), ALL, "constant_p"),
    (Generic(Classify), ALL, "classify_type"),
    (Generic(Complex), CLANG, "complex"),
    (Generic(Shuffle), GCC, "shuffle"),
    (Generic(ShuffleByIndices), ALL, "shufflevector"),
    (Generic(GenericMathematics), NONE, "tgmath"),
    (Generic(New), since(15), "operator_new"),
    (Generic(Delete), since(15), "operator_delete"),

    (Syntax, ALL, "convertvector offsetof"),
    (Syntax, CLANG, "va_arg"),
    (Syntax, cxx(ALL), "bit_cast"),
    (Trait, c(ALL), "types_compatible_p"),
    (Trait, cxx(since(15)), "is_virtual_base_of"),
    (Trait, cxx(CLANG), "is_implicit_lifetime"),
];

#[rustfmt::skip]
pub(super) const UNPREFIXED: Rows = &[
    (Trait, cxx(ALL), "__has_nothrow_assign __has_nothrow_constructor __has_nothrow_copy \
        __has_trivial_assign __has_trivial_constructor __has_trivial_copy __has_trivial_destructor \
        __has_unique_object_representations __has_virtual_destructor __is_abstract __is_aggregate \
        __is_assignable __is_base_of __is_class __is_constructible __is_empty __is_enum __is_final \
        __is_layout_compatible __is_literal_type __is_pod __is_pointer_interconvertible_base_of \
        __is_polymorphic __is_same __is_same_as __is_standard_layout __is_trivial \
        __is_trivially_assignable __is_trivially_constructible __is_trivially_copyable __is_union"),
    (Trait, cxx(since(13)), "__is_convertible __is_nothrow_assignable __is_nothrow_constructible \
        __is_nothrow_convertible __reference_constructs_from_temporary \
        __reference_converts_from_temporary"),
    (Trait, cxx(since(14)), "__is_array __is_bounded_array __is_function \
        __is_member_function_pointer __is_member_object_pointer __is_member_pointer __is_object \
        __is_reference __is_scoped_enum"),
    (Trait, cxx(since(15)), "__array_rank __is_const __is_pointer __is_unbounded_array __is_volatile"),
    (Trait, cxx(CLANG), "__array_extent __is_arithmetic __is_compound __is_convertible_to \
        __is_destructible __is_floating_point __is_fundamental __is_integral __is_literal \
        __is_lvalue_reference __is_nothrow_destructible __is_rvalue_reference __is_scalar \
        __is_signed __is_trivially_destructible __is_trivially_relocatable __is_unsigned __is_void \
        __reference_binds_to_temporary"),

    (Transform(UnderlyingType), cxx(ALL), "__underlying_type"),
    (Transform(RemoveCv), cxx(since(13)), "__remove_cv"),
    (Transform(RemoveCvref), cxx(since(13)), "__remove_cvref"),
    (Transform(RemoveReference), cxx(gcc_only(since(13))), "__remove_reference"),
    (Transform(RemoveReference), cxx(CLANG), "__remove_reference_t"),
    (Transform(RemovePointer), cxx(since(14)), "__remove_pointer"),
    (Transform(AddLvalueReference), cxx(since(15)), "__add_lvalue_reference"),
    (Transform(AddPointer), cxx(since(15)), "__add_pointer"),
    (Transform(AddRvalueReference), cxx(since(15)), "__add_rvalue_reference"),
    (Transform(Decay), cxx(since(15)), "__decay"),
    (Transform(RemoveAllExtents), cxx(since(15)), "__remove_all_extents"),
    (Transform(RemoveExtent), cxx(since(15)), "__remove_extent"),
    (Transform(MakeSigned), cxx(CLANG), "__make_signed"),
    (Transform(MakeUnsigned), cxx(CLANG), "__make_unsigned"),
    (Transform(RemoveConst), cxx(CLANG), "__remove_const"),
    (Transform(RemoveRestrict), cxx(CLANG), "__remove_restrict"),
    (Transform(RemoveVolatile), cxx(CLANG), "__remove_volatile"),

    (Template(TypePackElement), cxx(since(14)), "__type_pack_element"),
    (Template(MakeIntegerSequence), cxx(CLANG), "__make_integer_seq"),
    (Syntax, cxx(GCC), "__integer_pack"),
];
