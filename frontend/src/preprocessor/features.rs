//! What `__has_attribute`, `__has_feature` and their like answer in each dialect.

use crate::target::{Architecture, OperatingSystem};
use crate::{Language, Standard, Target};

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

/// Those of the above that Clang lacks.
const ONLY_GCC: &str = "\
    access copy designated_init externally_visible no_icf no_reorder no_sanitize_coverage \
    no_sanitize_undefined no_stack_limit noclone noinit noipa noplt optimize persistent \
    scalar_storage_order simd stack_protect symver tainted_args volatile warn_if_not_aligned";

/// Clang's own. `enable_if` and `pass_object_size` are left out, as they would steer overloading.
const CLANG_ATTRIBUTES: &str = "\
    acquire_capability acquire_handle acquire_shared_capability acquired_after acquired_before \
    analyzer_noreturn annotate assert_capability assert_shared_capability availability callback \
    capability convergent coro_await_elidable coro_lifetimebound coro_return_type coro_wrapper \
    counted_by diagnose_if disable_tail_calls enum_extensibility exclude_from_explicit_instantiation \
    exclusive_lock_function exclusive_locks_required ext_vector_type flag_enum guarded_by \
    internal_linkage lifetime_capture_by lifetimebound lock_returned lockable locks_excluded \
    minsize musttail no_builtin no_destroy no_sanitize_memory no_specializations \
    no_thread_safety_analysis nodebug noderef noescape nomerge not_tail_called optnone overloadable \
    ownership_holds ownership_returns ownership_takes preferred_name preserve_all preserve_most \
    preserve_none pt_guarded_by reinitializes release_capability release_handle \
    release_shared_capability require_constant_initialization requires_capability \
    requires_shared_capability scoped_lockable shared_lock_function shared_locks_required \
    standalone_debug suppress trivial_abi try_acquire_capability try_acquire_shared_capability \
    type_visibility unlock_function unsafe_buffer_usage use_handle using_if_exists";

/// The features of the standards, by the first that has them. Before it, they are extensions.
const STANDARD_FEATURES: [(Standard, &str); 5] = [
    (
        Standard::C11,
        "c_alignas c_alignof c_atomic c_generic_selections c_static_assert c_thread_local",
    ),
    (Standard::C23, "c_attributes c_fixed_enum"),
    (Standard::Cxx98, "cxx_access_control_sfinae"),
    (
        Standard::Cxx11,
        "cxx_alias_templates cxx_alignas cxx_alignof cxx_atomic cxx_attributes cxx_auto_type \
         cxx_constexpr cxx_constexpr_string_builtins cxx_decltype \
         cxx_decltype_incomplete_return_types cxx_default_function_template_args \
         cxx_defaulted_functions cxx_delegating_constructors cxx_deleted_functions \
         cxx_explicit_conversions cxx_generalized_initializers cxx_implicit_moves \
         cxx_inheriting_constructors cxx_inline_namespaces cxx_lambdas cxx_local_type_template_args \
         cxx_noexcept cxx_nonstatic_member_init cxx_nullptr cxx_override_control cxx_range_for \
         cxx_raw_string_literals cxx_reference_qualified_functions cxx_rvalue_references \
         cxx_static_assert cxx_strong_enums cxx_thread_local cxx_trailing_return \
         cxx_unicode_literals cxx_unrestricted_unions cxx_user_literals cxx_variadic_templates",
    ),
    (
        Standard::Cxx14,
        "cxx_aggregate_nsdmi cxx_binary_literals cxx_contextual_conversions cxx_decltype_auto \
         cxx_generic_lambdas cxx_init_captures cxx_relaxed_constexpr cxx_return_type_deduction \
         cxx_variable_templates",
    ),
];

/// The features that need keywords or literals of their standard.
const NEVER_EXTENSIONS: &str = "\
    cxx_alignas cxx_alignof cxx_auto_type cxx_constexpr cxx_decltype cxx_decltype_auto cxx_noexcept \
    cxx_nullptr cxx_raw_string_literals cxx_relaxed_constexpr cxx_thread_local cxx_unicode_literals \
    cxx_user_literals";

const COMMON_FEATURES: &str = "\
    attribute_deprecated_with_message attribute_unavailable_with_message enumerator_attributes tls";

const CLANG_FEATURES: &str = "\
    attribute_analyzer_noreturn attribute_availability attribute_availability_with_message \
    attribute_ext_vector_type attribute_overloadable attribute_unused_on_fields \
    c_thread_safety_attributes nullability nullability_nullable_result nullability_on_arrays \
    ownership_holds ownership_returns ownership_takes";

fn lists(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

fn without_underscores(name: &str) -> &str {
    name.strip_prefix("__").and_then(|name| name.strip_suffix("__")).unwrap_or(name)
}

pub(super) fn has_gnu_attribute(name: &str, language: Language) -> bool {
    let name = without_underscores(name);
    if language.is_clang() && (lists(CLANG_ATTRIBUTES, name) || lists(ONLY_GCC, name)) {
        return !lists(ONLY_GCC, name);
    }
    lists(ATTRIBUTES, name)
        || (language.is_cxx() && matches!(name, "abi_tag" | "init_priority"))
        || (name == "assume" && language.is_clang_or_gcc(13))
}

/// For `[[scope::name]]`.
pub(super) fn has_scoped_attribute(scope: &str, name: &str, language: Language) -> bool {
    let name = without_underscores(name);
    match without_underscores(scope) {
        "gnu" => has_gnu_attribute(name, language) && !lists(CLANG_ATTRIBUTES, name),
        "clang" | "_Clang" => {
            let shared = "always_inline fallthrough no_sanitize noinline warn_unused_result";
            language.is_clang() && (lists(CLANG_ATTRIBUTES, name) || lists(shared, name))
        }
        "gsl" => language.is_clang() && matches!(name, "Owner" | "Pointer" | "suppress"),
        _ => false,
    }
}

/// The date of a standard attribute.
pub(super) fn standard_attribute(name: &str, language: Language) -> Option<u32> {
    let is_recent = language.is_clang_or_gcc(13);
    Some(match (without_underscores(name), language.is_cxx()) {
        ("noreturn", true) => 200809,
        ("deprecated", true) => 201309,
        ("fallthrough" | "maybe_unused", true) => 201603,
        ("likely" | "unlikely" | "no_unique_address", true) => 201803,
        ("nodiscard", true) => 201907,
        ("assume", true) if is_recent => 202207,
        ("noreturn" | "_Noreturn", false) if is_recent => 202202,
        ("deprecated" | "fallthrough" | "maybe_unused", false) => 201904,
        ("nodiscard", false) => 202003,
        _ => return None,
    })
}

/// The macro that is defined just when a flag has turned the feature on.
pub(super) fn feature_macro(name: &str) -> Option<&'static str> {
    Some(match without_underscores(name) {
        "cxx_exceptions" => "__cpp_exceptions",
        "cxx_rtti" => "__GXX_RTTI",
        "address_sanitizer" => "__SANITIZE_ADDRESS__",
        "hwaddress_sanitizer" => "__SANITIZE_HWADDRESS__",
        "thread_sanitizer" => "__SANITIZE_THREAD__",
        _ => return None,
    })
}

pub(super) fn has_feature(name: &str, language: Language) -> bool {
    let name = without_underscores(name);
    let is_trait = |name| crate::builtins::Builtin::is_offered(&format!("__{name}"), language);
    lists(COMMON_FEATURES, name)
        || STANDARD_FEATURES
            .iter()
            .any(|&(first, names)| language.at_least(first) && lists(names, name))
        || (language.is_clang() && (lists(CLANG_FEATURES, name) || is_trait(name)))
}

pub(super) fn has_extension(name: &str, language: Language) -> bool {
    let name = without_underscores(name);
    let is_of_language = match name.starts_with("cxx_") {
        true => language.is_cxx(),
        false => language.is_c() || language.is_clang(),
    };
    let is_standard = STANDARD_FEATURES.iter().any(|(_, names)| lists(names, name));
    has_feature(name, language)
        || (is_standard && is_of_language && !lists(NEVER_EXTENSIONS, name))
        || matches!(name, "gnu_asm" | "gnu_asm_goto_with_outputs")
}

pub(super) fn is_target_architecture(name: &str, target: &Target) -> bool {
    match target.architecture {
        Architecture::X86_64 => matches!(name, "x86_64" | "amd64"),
        Architecture::X86 => matches!(name, "i386" | "i486" | "i586" | "i686"),
        Architecture::AArch64 => matches!(name, "aarch64" | "arm64"),
        Architecture::Arm => matches!(name, "arm" | "thumb"),
        Architecture::Other => false,
    }
}

/// Takes the name of a system or of its vendor.
pub(super) fn is_target_system(name: &str, target: &Target) -> bool {
    match target.operating_system {
        OperatingSystem::Linux => name == "linux",
        OperatingSystem::Darwin => matches!(name, "apple" | "darwin" | "macos" | "macosx"),
        OperatingSystem::Windows => matches!(name, "windows" | "win32"),
        OperatingSystem::Other => false,
    }
}
