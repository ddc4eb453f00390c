//! Our own lint checks. Each has its page, its options and its fix in one place.

mod prelude;
mod bugprone {
    pub mod branch_clone;
    pub mod integer_division;
    pub mod macro_parentheses;
    pub mod sizeof_expression;
    pub mod suspicious_memset_usage;
    pub mod suspicious_realloc_usage;
    pub mod suspicious_semicolon;
    pub mod suspicious_string_compare;
    pub mod too_small_loop_variable;
    pub mod unused_return_value;
}
mod misc {
    pub mod redundant_expression;
    pub mod unused_parameters;
}
mod modernize {
    pub mod loop_convert;
    pub mod make_unique;
    pub mod use_emplace;
    pub mod use_equals_default;
    pub mod use_nullptr;
    pub mod use_override;
    pub mod use_using;
}
mod performance {
    pub mod for_range_copy;
    pub mod move_const_arg;
    pub mod unnecessary_value_param;
}
mod readability {
    pub mod braces_around_statements;
    pub mod container_size_empty;
    pub mod else_after_return;
    pub mod function_cognitive_complexity;
    pub mod identifier_naming;
    pub mod redundant_pointer;
    pub mod redundant_string_cstr;
    pub mod simplify_boolean_expr;
}
mod unix {
    pub mod format_arguments;
    pub mod malloc_sizeof;
}

use super::Lint;
use super::definition::Builtin;

const CHECKS: &[Builtin] = &[
    bugprone::branch_clone::LINT,
    bugprone::integer_division::LINT,
    bugprone::macro_parentheses::LINT,
    bugprone::sizeof_expression::LINT,
    bugprone::suspicious_memset_usage::LINT,
    bugprone::suspicious_realloc_usage::LINT,
    bugprone::suspicious_semicolon::LINT,
    bugprone::suspicious_string_compare::LINT,
    bugprone::too_small_loop_variable::LINT,
    bugprone::unused_return_value::LINT,
    misc::redundant_expression::LINT,
    misc::unused_parameters::LINT,
    modernize::loop_convert::LINT,
    modernize::make_unique::LINT,
    modernize::use_emplace::LINT,
    modernize::use_equals_default::LINT,
    modernize::use_nullptr::LINT,
    modernize::use_override::LINT,
    modernize::use_using::LINT,
    performance::for_range_copy::LINT,
    performance::move_const_arg::LINT,
    performance::unnecessary_value_param::LINT,
    readability::braces_around_statements::LINT,
    readability::container_size_empty::LINT,
    readability::else_after_return::LINT,
    readability::function_cognitive_complexity::LINT,
    readability::identifier_naming::LINT,
    readability::redundant_pointer::LINT,
    readability::redundant_string_cstr::LINT,
    readability::simplify_boolean_expr::LINT,
    unix::format_arguments::LINT,
    unix::malloc_sizeof::LINT,
];

/// Every built-in lint check, with its default options.
pub fn builtin_lints() -> Vec<Lint> {
    CHECKS.iter().map(Builtin::lint).collect()
}
