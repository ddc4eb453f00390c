//! The checkers that run on the IR. Each file has the logic, the messages and the page of one, or
//! of a few that share their logic.

mod array_delete;
mod bitwise_shift;
mod bounds;
mod call_and_message;
mod dead_stores;
mod divide_zero;
mod error_as_length;
mod info;
mod library_arguments;
mod lock_order;
mod moved_from;
mod mutex;
mod nonnull_parameter;
mod null_dereference;
mod null_string;
mod nullability;
mod pure_virtual_call;
mod resources;
mod retained_buffers;
mod signed_overflow;
mod stack_address;
mod standard_library;
mod taint;
mod uninitialized;
mod unreachable_code;
mod va_list;
mod vla_size;

pub use info::{CheckerInfo, CheckerOption, Implementation, Options, Profile};

/// In the order in which they hear of each event. The first to end a path has the last word.
pub const ALL: &[CheckerInfo] = &[
    uninitialized::ASSIGN,
    uninitialized::BINARY_OPERATOR,
    uninitialized::BRANCH,
    uninitialized::DEREFERENCE,
    uninitialized::NEW_ARRAY_SIZE,
    uninitialized::RETURN,
    uninitialized::SUBSCRIPT,
    null_dereference::NULL_DEREFERENCE,
    divide_zero::DIVIDE_ZERO,
    call_and_message::CALL_AND_MESSAGE,
    nullability::NULL_PASSED,
    nullability::NULL_RETURNED,
    nullability::NULLABLE_DEREFERENCED,
    nullability::NULLABLE_PASSED,
    nullability::NULLABLE_RETURNED,
    nonnull_parameter::NONNULL_PARAMETER,
    stack_address::STACK_ADDRESS_ESCAPE,
    array_delete::ARRAY_DELETE,
    resources::MALLOC,
    resources::NEW_DELETE,
    resources::NEW_DELETE_LEAKS,
    resources::MISMATCHED_DEALLOCATOR,
    resources::STREAM,
    resources::DESCRIPTOR,
    bitwise_shift::BITWISE_SHIFT,
    signed_overflow::SIGNED_OVERFLOW,
    vla_size::VLA_SIZE,
    bounds::ARRAY_BOUND,
    bounds::BUFFER_OVERLAP,
    bounds::STRING_OUT_OF_BOUNDS,
    bounds::BAD_SIZE_ARGUMENT,
    bounds::NOT_NULL_TERMINATED,
    bounds::UNINITIALIZED_READ,
    library_arguments::LIBRARY_ARGUMENTS,
    library_arguments::UNIX_API,
    error_as_length::ERROR_AS_LENGTH,
    retained_buffers::RETAINED_BUFFER,
    retained_buffers::PUTENV_STACK_ARRAY,
    mutex::MUTEX,
    lock_order::LOCK_ORDER,
    va_list::VA_LIST,
    taint::GENERIC_TAINT,
    taint::TAINTED_ALLOCATION,
    taint::TAINTED_DIVISOR,
    taint::TAINTED_INDEX,
    moved_from::MOVED_FROM,
    null_string::NULL_STRING,
    standard_library::INNER_POINTER,
    standard_library::SMART_POINTER,
    standard_library::EMPTY_OPTIONAL,
    standard_library::DANGLING_CAPTURE,
    standard_library::CONTAINER_BOUNDS,
    standard_library::EMPTY_FUNCTION,
    standard_library::WRONG_ALTERNATIVE,
    standard_library::WRONG_ANY_CAST,
    pure_virtual_call::PURE_VIRTUAL_CALL,
    dead_stores::DEAD_STORES,
    unreachable_code::UNREACHABLE_CODE,
    UNUSED_SUPPRESSION,
];

/// The driver makes these reports, once it knows which comments hid something.
const UNUSED_SUPPRESSION: CheckerInfo = CheckerInfo {
    name: cvet_reports::UNUSED_SUPPRESSION,
    summary: "A comment that suppresses no report.",
    description: "The defect was fixed, or the comment names the wrong checker or line. Such a \
        comment would hide a later defect, so remove it.",
    severity: cvet_reports::Severity::Style,
    profile: crate::Profile::Style,
    ..CheckerInfo::BASE
};
