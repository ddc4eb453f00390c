//! The checkers that run on the IR. Each file has the logic, the messages and the page of one, or
//! of a few that share their logic.

mod call_and_message;
mod divide_zero;
mod nonnull_parameter;
mod null_dereference;
mod resources;
mod stack_address;
mod uninitialized;

use crate::registry::CheckerInfo;

/// In the order in which they hear of each event. The first to end a path has the last word.
pub(crate) const ALL: &[CheckerInfo] = &[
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
    nonnull_parameter::NONNULL_PARAMETER,
    stack_address::STACK_ADDRESS_ESCAPE,
    resources::MALLOC,
    resources::NEW_DELETE,
    resources::NEW_DELETE_LEAKS,
    resources::MISMATCHED_DEALLOCATOR,
    resources::STREAM,
    resources::DESCRIPTOR,
    UNUSED_SUPPRESSION,
];

/// The driver makes these reports, once it knows which comments hid something.
const UNUSED_SUPPRESSION: CheckerInfo = CheckerInfo {
    name: cvet_reports::UNUSED_SUPPRESSION,
    summary: "A comment that suppresses no report.",
    description: "The defect was fixed, or the comment names the wrong checker or line. Such a \
        comment would hide a later defect, so remove it.",
    severity: cvet_reports::Severity::Style,
    profile: crate::registry::Profile::Style,
    ..CheckerInfo::BASE
};
