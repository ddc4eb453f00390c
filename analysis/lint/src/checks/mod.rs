//! Our own lint checks. Each has its page, its options and its fix in one place.

mod coroutines;
mod prelude;
mod shared;
mod bugprone {
    pub mod argument_comment;
    pub mod assert_side_effect;
    pub mod assignment_in_if_condition;
    pub mod bad_signal_to_kill_thread;
    pub mod bitwise_pointer_cast;
    pub mod bool_pointer_implicit_conversion;
    pub mod branch_clone;
    pub mod capturing_this_in_member_variable;
    pub mod casting_through_void;
    pub mod chained_comparison;
    pub mod command_processor;
    pub mod compare_pointer_to_member_virtual_function;
    pub mod copy_constructor_init;
    pub mod copy_constructor_mutates_argument;
    pub mod crtp_constructor_accessibility;
    pub mod dangling_coroutine;
    pub mod default_operator_new_on_overaligned_type;
    pub mod derived_method_shadowing_base_method;
    pub mod dynamic_static_initializers;
    pub mod empty_catch;
    pub mod exception_copy_constructor_throws;
    pub mod exception_escape;
    pub mod float_loop_counter;
    pub mod fold_init_type;
    pub mod forward_declaration_namespace;
    pub mod forwarding_reference_overload;
    pub mod implicit_widening_of_multiplication_result;
    pub mod inaccurate_erase;
    pub mod inc_dec_in_conditions;
    pub mod incorrect_enable_if;
    pub mod incorrect_enable_shared_from_this;
    pub mod incorrect_roundings;
    pub mod infinite_loop;
    pub mod integer_division;
    pub mod invalid_enum_default_initialization;
    pub mod lambda_function_name;
    pub mod macro_parentheses;
    pub mod macro_repeated_side_effects;
    pub mod misleading_setter_of_reference;
    pub mod misplaced_operator_in_strlen_in_alloc;
    pub mod misplaced_pointer_arithmetic_in_alloc;
    pub mod misplaced_widening_cast;
    pub mod move_forwarding_reference;
    pub mod multi_level_implicit_pointer_conversion;
    pub mod multiple_new_in_one_expression;
    pub mod multiple_statement_macro;
    pub mod non_zero_enum_to_bool_conversion;
    pub mod nondeterministic_pointer_iteration_order;
    pub mod not_null_terminated_result;
    pub mod optional_value_conversion;
    pub mod parent_virtual_call;
    pub mod pointer_arithmetic_on_polymorphic_object;
    pub mod posix_return;
    pub mod random_generator_seed;
    pub mod raw_memory_call_on_non_trivial_type;
    pub mod redundant_branch_condition;
    pub mod reserved_identifier;
    pub mod return_const_ref_from_parameter;
    pub mod shared_ptr_array_mismatch;
    pub mod signal_handler;
    pub mod signed_char_misuse;
    pub mod sizeof_container;
    pub mod sizeof_expression;
    pub mod spuriously_wake_up_functions;
    pub mod standalone_empty;
    pub mod std_namespace_modification;
    pub mod string_constructor;
    pub mod string_integer_assignment;
    pub mod string_literal_with_embedded_nul;
    pub mod stringview_nullptr;
    pub mod suspicious_enum_usage;
    pub mod suspicious_include;
    pub mod suspicious_memory_comparison;
    pub mod suspicious_memset_usage;
    pub mod suspicious_missing_comma;
    pub mod suspicious_realloc_usage;
    pub mod suspicious_semicolon;
    pub mod suspicious_string_compare;
    pub mod suspicious_stringview_data_usage;
    pub mod swapped_arguments;
    pub mod switch_missing_default_case;
    pub mod tagged_union_member_count;
    pub mod terminating_continue;
    pub mod throw_keyword_missing;
    pub mod throwing_static_initialization;
    pub mod too_small_loop_variable;
    pub mod unchecked_string_to_number_conversion;
    pub mod undefined_memory_manipulation;
    pub mod undelegated_constructor;
    pub mod unhandled_exception_at_new;
    pub mod unhandled_self_assignment;
    pub mod unintended_char_ostream_output;
    pub mod unique_ptr_array_mismatch;
    pub mod unsafe_functions;
    pub mod unused_local_non_trivial_variable;
    pub mod unused_raii;
    pub mod unused_return_value;
    pub mod virtual_near_miss;
}
mod cppcoreguidelines {
    pub mod avoid_capturing_lambda_coroutines;
    pub mod avoid_reference_coroutine_parameters;
    pub mod no_suspend_with_lock;
    pub mod pro_type_member_init;
}
mod google {
    pub mod build_explicit_make_pair;
    pub mod build_using_namespace;
    pub mod explicit_constructor;
    pub mod global_names_in_headers;
}
mod hicpp {
    pub mod exception_baseclass;
}
mod llvm {
    pub mod namespace_comment;
}
mod misc {
    pub mod anonymous_namespace_in_header;
    pub mod definitions_in_headers;
    pub mod header_include_cycle;
    pub mod misplaced_const;
    pub mod new_delete_overloads;
    pub mod non_copyable_objects;
    pub mod predictable_rand;
    pub mod redundant_expression;
    pub mod static_assert;
    pub mod throw_by_value_catch_by_reference;
    pub mod unconventional_assign_operator;
    pub mod uniqueptr_reset_release;
    pub mod unused_alias_decls;
    pub mod unused_parameters;
    pub mod unused_using_decls;
}
mod modernize {
    pub mod avoid_bind;
    pub mod avoid_c_style_cast;
    pub mod avoid_setjmp_longjmp;
    pub mod avoid_variadic_functions;
    pub mod deprecated_headers;
    pub mod deprecated_ios_base_aliases;
    pub mod loop_convert;
    pub mod macro_to_enum;
    pub mod make_shared;
    pub mod make_unique;
    pub mod min_max_use_initializer_list;
    pub mod redundant_void_arg;
    pub mod replace_auto_ptr;
    pub mod replace_disallow_copy_and_assign_macro;
    pub mod replace_random_shuffle;
    pub mod shrink_to_fit;
    pub mod unary_static_assert;
    pub mod use_auto;
    pub mod use_bool_literals;
    pub mod use_default_member_init;
    pub mod use_emplace;
    pub mod use_equals_default;
    pub mod use_equals_delete;
    pub mod use_noexcept;
    pub mod use_nullptr;
    pub mod use_override;
    pub mod use_std_format;
    pub mod use_std_print;
    pub mod use_transparent_functors;
    pub mod use_uncaught_exceptions;
    pub mod use_using;
}
mod performance {
    pub mod avoid_endl;
    pub mod enum_size;
    pub mod faster_string_find;
    pub mod for_range_copy;
    pub mod implicit_conversion_in_loop;
    pub mod inefficient_algorithm;
    pub mod inefficient_string_concatenation;
    pub mod inefficient_vector_operation;
    pub mod move_const_arg;
    pub mod move_constructor_init;
    pub mod no_automatic_move;
    pub mod no_int_to_ptr;
    pub mod noexcept_destructor;
    pub mod noexcept_move_constructor;
    pub mod noexcept_swap;
    pub mod trivially_destructible;
    pub mod type_promotion_in_math_fn;
    pub mod unnecessary_copy_initialization;
    pub mod unnecessary_value_param;
}
mod readability {
    pub mod ambiguous_smartptr_reset_call;
    pub mod avoid_const_params_in_decls;
    pub mod avoid_nested_conditional_operator;
    pub mod avoid_return_with_void_value;
    pub mod avoid_unconditional_preprocessor_if;
    pub mod braces_around_statements;
    pub mod const_return_type;
    pub mod container_contains;
    pub mod container_data_pointer;
    pub mod container_size_empty;
    pub mod delete_null_pointer;
    pub mod duplicate_include;
    pub mod else_after_return;
    pub mod enum_initial_value;
    pub mod function_cognitive_complexity;
    pub mod function_size;
    pub mod identifier_naming;
    pub mod inconsistent_declaration_parameter_name;
    pub mod inconsistent_ifelse_braces;
    pub mod isolate_declaration;
    pub mod make_member_function_const;
    pub mod misleading_indentation;
    pub mod misplaced_array_index;
    pub mod named_parameter;
    pub mod non_const_parameter;
    pub mod operators_representation;
    pub mod redundant_casting;
    pub mod redundant_control_flow;
    pub mod redundant_declaration;
    pub mod redundant_function_ptr_dereference;
    pub mod redundant_inline_specifier;
    pub mod redundant_member_init;
    pub mod redundant_parentheses;
    pub mod redundant_pointer;
    pub mod redundant_preprocessor;
    pub mod redundant_smartptr_get;
    pub mod redundant_string_cstr;
    pub mod redundant_string_init;
    pub mod redundant_typename;
    pub mod reference_to_constructed_temporary;
    pub mod simplify_boolean_expr;
    pub mod simplify_subscript_expr;
    pub mod static_accessed_through_instance;
    pub mod static_definition_in_anonymous_namespace;
    pub mod string_compare;
    pub mod uniqueptr_delete_release;
    pub mod uppercase_literal_suffix;
    pub mod use_concise_preprocessor_directives;
    pub mod use_std_min_max;
}
mod unix {
    pub mod format_arguments;
    pub mod malloc_sizeof;
}

use super::Lint;
use super::definition::Builtin;

const CHECKS: &[Builtin] = &[
    bugprone::argument_comment::LINT,
    bugprone::assert_side_effect::LINT,
    bugprone::assignment_in_if_condition::LINT,
    bugprone::bad_signal_to_kill_thread::LINT,
    bugprone::bitwise_pointer_cast::LINT,
    bugprone::bool_pointer_implicit_conversion::LINT,
    bugprone::branch_clone::LINT,
    bugprone::capturing_this_in_member_variable::LINT,
    bugprone::casting_through_void::LINT,
    bugprone::chained_comparison::LINT,
    bugprone::command_processor::LINT,
    bugprone::compare_pointer_to_member_virtual_function::LINT,
    bugprone::copy_constructor_init::LINT,
    bugprone::copy_constructor_mutates_argument::LINT,
    bugprone::crtp_constructor_accessibility::LINT,
    bugprone::dangling_coroutine::LINT,
    bugprone::default_operator_new_on_overaligned_type::LINT,
    bugprone::derived_method_shadowing_base_method::LINT,
    bugprone::dynamic_static_initializers::LINT,
    bugprone::empty_catch::LINT,
    bugprone::exception_copy_constructor_throws::LINT,
    bugprone::exception_escape::LINT,
    bugprone::float_loop_counter::LINT,
    bugprone::fold_init_type::LINT,
    bugprone::forward_declaration_namespace::LINT,
    bugprone::forwarding_reference_overload::LINT,
    bugprone::implicit_widening_of_multiplication_result::LINT,
    bugprone::inaccurate_erase::LINT,
    bugprone::inc_dec_in_conditions::LINT,
    bugprone::incorrect_enable_if::LINT,
    bugprone::incorrect_enable_shared_from_this::LINT,
    bugprone::incorrect_roundings::LINT,
    bugprone::infinite_loop::LINT,
    bugprone::integer_division::LINT,
    bugprone::invalid_enum_default_initialization::LINT,
    bugprone::lambda_function_name::LINT,
    bugprone::macro_parentheses::LINT,
    bugprone::macro_repeated_side_effects::LINT,
    bugprone::misleading_setter_of_reference::LINT,
    bugprone::misplaced_operator_in_strlen_in_alloc::LINT,
    bugprone::misplaced_pointer_arithmetic_in_alloc::LINT,
    bugprone::misplaced_widening_cast::LINT,
    bugprone::move_forwarding_reference::LINT,
    bugprone::multi_level_implicit_pointer_conversion::LINT,
    bugprone::multiple_new_in_one_expression::LINT,
    bugprone::multiple_statement_macro::LINT,
    bugprone::non_zero_enum_to_bool_conversion::LINT,
    bugprone::nondeterministic_pointer_iteration_order::LINT,
    bugprone::not_null_terminated_result::LINT,
    bugprone::optional_value_conversion::LINT,
    bugprone::parent_virtual_call::LINT,
    bugprone::pointer_arithmetic_on_polymorphic_object::LINT,
    bugprone::posix_return::LINT,
    bugprone::random_generator_seed::LINT,
    bugprone::raw_memory_call_on_non_trivial_type::LINT,
    bugprone::redundant_branch_condition::LINT,
    bugprone::reserved_identifier::LINT,
    bugprone::return_const_ref_from_parameter::LINT,
    bugprone::shared_ptr_array_mismatch::LINT,
    bugprone::signal_handler::LINT,
    bugprone::signed_char_misuse::LINT,
    bugprone::sizeof_container::LINT,
    bugprone::sizeof_expression::LINT,
    bugprone::spuriously_wake_up_functions::LINT,
    bugprone::standalone_empty::LINT,
    bugprone::std_namespace_modification::LINT,
    bugprone::string_constructor::LINT,
    bugprone::string_integer_assignment::LINT,
    bugprone::string_literal_with_embedded_nul::LINT,
    bugprone::stringview_nullptr::LINT,
    bugprone::suspicious_enum_usage::LINT,
    bugprone::suspicious_include::LINT,
    bugprone::suspicious_memory_comparison::LINT,
    bugprone::suspicious_memset_usage::LINT,
    bugprone::suspicious_missing_comma::LINT,
    bugprone::suspicious_realloc_usage::LINT,
    bugprone::suspicious_semicolon::LINT,
    bugprone::suspicious_string_compare::LINT,
    bugprone::suspicious_stringview_data_usage::LINT,
    bugprone::swapped_arguments::LINT,
    bugprone::switch_missing_default_case::LINT,
    bugprone::tagged_union_member_count::LINT,
    bugprone::terminating_continue::LINT,
    bugprone::throw_keyword_missing::LINT,
    bugprone::throwing_static_initialization::LINT,
    bugprone::too_small_loop_variable::LINT,
    bugprone::unchecked_string_to_number_conversion::LINT,
    bugprone::undefined_memory_manipulation::LINT,
    bugprone::undelegated_constructor::LINT,
    bugprone::unhandled_exception_at_new::LINT,
    bugprone::unhandled_self_assignment::LINT,
    bugprone::unintended_char_ostream_output::LINT,
    bugprone::unique_ptr_array_mismatch::LINT,
    bugprone::unsafe_functions::LINT,
    bugprone::unused_local_non_trivial_variable::LINT,
    bugprone::unused_raii::LINT,
    bugprone::unused_return_value::LINT,
    bugprone::virtual_near_miss::LINT,
    cppcoreguidelines::avoid_capturing_lambda_coroutines::LINT,
    cppcoreguidelines::avoid_reference_coroutine_parameters::LINT,
    cppcoreguidelines::no_suspend_with_lock::LINT,
    cppcoreguidelines::pro_type_member_init::LINT,
    google::build_explicit_make_pair::LINT,
    google::build_using_namespace::LINT,
    google::explicit_constructor::LINT,
    google::global_names_in_headers::LINT,
    hicpp::exception_baseclass::LINT,
    llvm::namespace_comment::LINT,
    misc::anonymous_namespace_in_header::LINT,
    misc::definitions_in_headers::LINT,
    misc::header_include_cycle::LINT,
    misc::misplaced_const::LINT,
    misc::new_delete_overloads::LINT,
    misc::non_copyable_objects::LINT,
    misc::predictable_rand::LINT,
    misc::redundant_expression::LINT,
    misc::static_assert::LINT,
    misc::throw_by_value_catch_by_reference::LINT,
    misc::unconventional_assign_operator::LINT,
    misc::uniqueptr_reset_release::LINT,
    misc::unused_alias_decls::LINT,
    misc::unused_parameters::LINT,
    misc::unused_using_decls::LINT,
    modernize::avoid_bind::LINT,
    modernize::avoid_c_style_cast::LINT,
    modernize::avoid_setjmp_longjmp::LINT,
    modernize::avoid_variadic_functions::LINT,
    modernize::deprecated_headers::LINT,
    modernize::deprecated_ios_base_aliases::LINT,
    modernize::loop_convert::LINT,
    modernize::macro_to_enum::LINT,
    modernize::make_shared::LINT,
    modernize::make_unique::LINT,
    modernize::min_max_use_initializer_list::LINT,
    modernize::redundant_void_arg::LINT,
    modernize::replace_auto_ptr::LINT,
    modernize::replace_disallow_copy_and_assign_macro::LINT,
    modernize::replace_random_shuffle::LINT,
    modernize::shrink_to_fit::LINT,
    modernize::unary_static_assert::LINT,
    modernize::use_auto::LINT,
    modernize::use_bool_literals::LINT,
    modernize::use_default_member_init::LINT,
    modernize::use_emplace::LINT,
    modernize::use_equals_default::LINT,
    modernize::use_equals_delete::LINT,
    modernize::use_noexcept::LINT,
    modernize::use_nullptr::LINT,
    modernize::use_override::LINT,
    modernize::use_std_format::LINT,
    modernize::use_std_print::LINT,
    modernize::use_transparent_functors::LINT,
    modernize::use_uncaught_exceptions::LINT,
    modernize::use_using::LINT,
    performance::avoid_endl::LINT,
    performance::enum_size::LINT,
    performance::faster_string_find::LINT,
    performance::for_range_copy::LINT,
    performance::implicit_conversion_in_loop::LINT,
    performance::inefficient_algorithm::LINT,
    performance::inefficient_string_concatenation::LINT,
    performance::inefficient_vector_operation::LINT,
    performance::move_const_arg::LINT,
    performance::move_constructor_init::LINT,
    performance::no_automatic_move::LINT,
    performance::no_int_to_ptr::LINT,
    performance::noexcept_destructor::LINT,
    performance::noexcept_move_constructor::LINT,
    performance::noexcept_swap::LINT,
    performance::trivially_destructible::LINT,
    performance::type_promotion_in_math_fn::LINT,
    performance::unnecessary_copy_initialization::LINT,
    performance::unnecessary_value_param::LINT,
    readability::ambiguous_smartptr_reset_call::LINT,
    readability::avoid_const_params_in_decls::LINT,
    readability::avoid_nested_conditional_operator::LINT,
    readability::avoid_return_with_void_value::LINT,
    readability::avoid_unconditional_preprocessor_if::LINT,
    readability::braces_around_statements::LINT,
    readability::const_return_type::LINT,
    readability::container_contains::LINT,
    readability::container_data_pointer::LINT,
    readability::container_size_empty::LINT,
    readability::delete_null_pointer::LINT,
    readability::duplicate_include::LINT,
    readability::else_after_return::LINT,
    readability::enum_initial_value::LINT,
    readability::function_cognitive_complexity::LINT,
    readability::function_size::LINT,
    readability::identifier_naming::LINT,
    readability::inconsistent_declaration_parameter_name::LINT,
    readability::inconsistent_ifelse_braces::LINT,
    readability::isolate_declaration::LINT,
    readability::make_member_function_const::LINT,
    readability::misleading_indentation::LINT,
    readability::misplaced_array_index::LINT,
    readability::named_parameter::LINT,
    readability::non_const_parameter::LINT,
    readability::operators_representation::LINT,
    readability::redundant_casting::LINT,
    readability::redundant_control_flow::LINT,
    readability::redundant_declaration::LINT,
    readability::redundant_function_ptr_dereference::LINT,
    readability::redundant_inline_specifier::LINT,
    readability::redundant_member_init::LINT,
    readability::redundant_parentheses::LINT,
    readability::redundant_pointer::LINT,
    readability::redundant_preprocessor::LINT,
    readability::redundant_smartptr_get::LINT,
    readability::redundant_string_cstr::LINT,
    readability::redundant_string_init::LINT,
    readability::redundant_typename::LINT,
    readability::reference_to_constructed_temporary::LINT,
    readability::simplify_boolean_expr::LINT,
    readability::simplify_subscript_expr::LINT,
    readability::static_accessed_through_instance::LINT,
    readability::static_definition_in_anonymous_namespace::LINT,
    readability::string_compare::LINT,
    readability::uniqueptr_delete_release::LINT,
    readability::uppercase_literal_suffix::LINT,
    readability::use_concise_preprocessor_directives::LINT,
    readability::use_std_min_max::LINT,
    unix::format_arguments::LINT,
    unix::malloc_sizeof::LINT,
];

/// Every built-in lint check, with its default options.
pub fn builtin_lints() -> Vec<Lint> {
    CHECKS.iter().map(Builtin::lint).collect()
}
