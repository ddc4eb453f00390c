//! Which function bodies in system headers are worth executing.
//!
//! Strings, containers, iterators and smart pointers are modelled, and most of the rest of the
//! standard library is too intricate to tell us anything. That leaves small helpers, which
//! are listed by the standard's names, and whatever a library implements them with.

use cvet_sema::ast::{Ast, DeclId, DeclName, FunctionFlags, RecordFlags, TemplateArgument, Type};

const MAX_STANDARD_DEPTH: u32 = 8;
const MAX_OTHER_DEPTH: u32 = 2;
/// In tokens, with the signature.
const MAX_OTHER_LENGTH: u32 = 80;
const MAX_DETAIL_LENGTH: u32 = 200;

const EXECUTED_CLASSES: &[&str] = &[
    "array",
    "back_insert_iterator",
    "default_delete",
    "equal_to",
    "greater",
    "initializer_list",
    "integral_constant",
    "less",
    "lock_guard",
    "numeric_limits",
    "pair",
    "reference_wrapper",
    "reverse_iterator",
    "strong_ordering",
    "tuple",
];

const EXECUTED_FUNCTIONS: &[&str] = &[
    "back_inserter",
    "begin",
    "cbegin",
    "cend",
    "clamp",
    "cref",
    "data",
    "empty",
    "end",
    "exchange",
    "invoke",
    "make_pair",
    "make_tuple",
    "make_unique",
    "max",
    "min",
    "ref",
    "size",
    "ssize",
    "tie",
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
    let definition = ast.function(function).and_then(|it| it.definition).unwrap_or(function);
    let length = ast[definition].span.len();
    if is_in_standard_library(ast, function) {
        let serves_helper = depth > 1 && length <= MAX_DETAIL_LENGTH && is_detail(ast, function);
        return depth <= MAX_STANDARD_DEPTH && (serves_helper || is_standard_helper(ast, function));
    }
    let flags = ast.function_flags(function);
    // An inline definition with external C linkage stands in for a library function.
    let is_library_function = (ast.language.is_c() || flags.contains(FunctionFlags::EXTERN_C))
        && !flags.contains(FunctionFlags::INTERNAL_LINKAGE);
    !is_library_function && depth <= MAX_OTHER_DEPTH && length <= MAX_OTHER_LENGTH
}

/// Whether the function, or its class, has a name that is reserved for the implementation.
fn is_detail(ast: &Ast, function: DeclId) -> bool {
    ast.parent_record(function)
        .into_iter()
        .chain([function])
        .any(|it| identifier(ast, it).starts_with('_'))
}

fn is_standard_helper(ast: &Ast, function: DeclId) -> bool {
    if let Some(class) = ast.parent_record(function) {
        return EXECUTED_CLASSES.contains(&identifier(ast, class))
            && !takes(ast, function, "piecewise_construct_t");
    }
    if !matches!(ast[function].name, DeclName::Identifier(_)) {
        return ["reverse_iterator", "strong_ordering"].iter().any(|it| takes(ast, function, it));
    }
    match identifier(ast, function) {
        "get" => ["pair", "array", "tuple"].iter().any(|class| takes(ast, function, class)),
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

pub(super) fn first_type_argument(ast: &Ast, specialization: DeclId) -> Option<Type> {
    match ast.types.arguments(ast[specialization].specialization?.arguments).first()? {
        TemplateArgument::Type(ty) => Some(*ty),
        _ => None,
    }
}

/// The type of the object that a modelled function builds from its arguments, unless the model can
/// do that by itself.
pub fn constructed_by(ast: &Ast, function: DeclId) -> Option<Type> {
    let class = ast.parent_record(function);
    let is_constructor = ast[function].name == DeclName::Constructor;
    let builds = match (class.map(|class| identifier(ast, class)), identifier(ast, function)) {
        (None, name) => matches!(name, "make_shared" | "make_optional"),
        (Some("optional"), name) => name == "emplace" || is_constructor,
        (Some("vector" | "list" | "deque"), name) => matches!(name, "push_back" | "emplace_back"),
        (Some("queue" | "stack"), name) => matches!(name, "push" | "emplace"),
        _ => false,
    };
    if !builds || !is_in_standard_library(ast, function) {
        return None;
    }
    let ty = first_type_argument(ast, class.unwrap_or(function))?.unqualified();
    let parameters = ast.types.list(ast.function_type(function)?.parameters);
    let record = ast.record_of(ty);
    let is_copied = matches!(parameters, [only] if ast.non_reference(*only).same_unqualified(ty))
        && record.is_none_or(|it| ast.record_flags(it).contains(RecordFlags::TRIVIALLY_COPYABLE));
    let is_string = record.is_some_and(|it| identifier(ast, it) == "basic_string");
    let takes_value = !is_constructor || parameters.len() == 1 && !takes(ast, function, "optional");
    let is_forwarded = parameters.iter().all(|&parameter| ast.is_reference(parameter));
    (takes_value && is_forwarded && !is_copied && !is_string && !ast.is_array(ty)).then_some(ty)
}
