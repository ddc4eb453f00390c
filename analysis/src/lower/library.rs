//! Which function bodies in system headers are worth executing.
//!
//! Strings, containers, iterators and smart pointers are modelled, and most of the rest of the
//! standard library is too intricate to tell us anything. That leaves small helpers.

use cvet_sema::ast::{Ast, DeclId, DeclName, FunctionFlags};

const MAX_STANDARD_DEPTH: u32 = 6;
const MAX_OTHER_DEPTH: u32 = 2;
/// In tokens, with the signature.
const MAX_OTHER_LENGTH: u32 = 80;

const EXECUTED_CLASSES: &[&str] = &[
    "__array_traits",
    "__pair_base",
    "__pair_get",
    "array",
    "default_delete",
    "equal_to",
    "greater",
    "initializer_list",
    "integral_constant",
    "less",
    "lock_guard",
    "numeric_limits",
    "pair",
];

const EXECUTED_FUNCTIONS: &[&str] = &[
    "__exchange",
    "begin",
    "cbegin",
    "cend",
    "clamp",
    "data",
    "empty",
    "end",
    "exchange",
    "make_pair",
    "make_unique",
    "max",
    "min",
    "size",
    "ssize",
];

/// These return their argument, so lowering drops the call.
pub(super) const REFERENCE_CASTS: &[&str] = &["move", "forward", "move_if_noexcept", "as_const"];

pub(super) fn identifier(ast: &Ast, decl: DeclId) -> &str {
    ast[decl].name.identifier().map_or("", |symbol| ast.text(symbol))
}

pub(super) fn is_in_standard_library(ast: &Ast, decl: DeclId) -> bool {
    let outermost = ast.ancestors(decl).take_while(|&outer| outer != ast.root).last();
    outermost.is_some_and(|outer| matches!(identifier(ast, outer), "std" | "__gnu_cxx"))
}

/// Whether sema should type a body in a system header, `depth` calls away from the user's code.
pub fn wants_body(ast: &Ast, function: DeclId, depth: u32) -> bool {
    if is_in_standard_library(ast, function) {
        return depth <= MAX_STANDARD_DEPTH && is_standard_helper(ast, function);
    }
    let flags = ast.function_flags(function);
    // An inline definition with external C linkage stands in for a library function.
    let is_library_function = (ast.language.is_c() || flags.contains(FunctionFlags::EXTERN_C))
        && !flags.contains(FunctionFlags::INTERNAL_LINKAGE);
    let definition = ast.function(function).and_then(|it| it.definition).unwrap_or(function);
    !is_library_function
        && depth <= MAX_OTHER_DEPTH
        && ast[definition].span.len() <= MAX_OTHER_LENGTH
}

fn is_standard_helper(ast: &Ast, function: DeclId) -> bool {
    if let Some(class) = ast.parent_record(function) {
        return EXECUTED_CLASSES.contains(&identifier(ast, class))
            && !takes(ast, function, "piecewise_construct_t");
    }
    if !matches!(ast[function].name, DeclName::Identifier(_)) {
        return false;
    }
    match identifier(ast, function) {
        "get" => takes(ast, function, "pair") || takes(ast, function, "array"),
        "swap" => first_parameter_class(ast, function).is_none(),
        name => EXECUTED_FUNCTIONS.contains(&name),
    }
}

fn first_parameter_class(ast: &Ast, function: DeclId) -> Option<DeclId> {
    let first = *ast.types.list(ast.function_type(function)?.parameters).first()?;
    ast.record_of(ast.non_reference(first))
}

fn takes(ast: &Ast, function: DeclId, class: &str) -> bool {
    first_parameter_class(ast, function).is_some_and(|first| identifier(ast, first) == class)
}
