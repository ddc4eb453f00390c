//! Matchers of functions, methods and constructors.

use cvet_sema::ast::*;

use super::{among, listed, narrow_some, step, type_or_declaration};
use crate::kind::{Kind, Kinds};
use crate::matcher::Quantity::{Each, First};
use crate::{Matcher, Node, Tree};

const CONSTRUCTOR: Kinds = Kind::CXXConstructorDecl.only();
const INITIALIZER: Kinds = Kind::CXXCtorInitializer.only();

matchers! {
    /// The function has this many parameters.
    "parameterCountIs" fn parameter_count_is(count: usize) {
        narrow_some(Kinds::FUNCTION | Kind::FunctionProtoType, move |tree, node| {
            let function = tree.ast.as_function_type(tree.type_of(node)?)?;
            Some(tree.ast.types.list(function.parameters).len() == count)
        })
    }
    /// The parameter at this index matches.
    "hasParameter" fn has_parameter(index: usize, inner: Matcher) {
        step(Kinds::FUNCTION, Kinds::VARIABLE, inner, move |tree, node| {
            tree.function(node)?.parameters.get(index).copied()
        })
    }
    /// A parameter matches.
    "hasAnyParameter" fn has_any_parameter(inner: Matcher) {
        among(First, Kinds::FUNCTION, Kinds::VARIABLE, inner, |tree, node| {
            listed(&tree.function(node)?.parameters)
        })
    }
    /// The parameter is at this index.
    "isAtPosition" fn is_at_position(index: usize) {
        narrow_some(Kind::ParmVarDecl.only(), move |tree, node| {
            Some(tree.function(tree.parent(node)?)?.parameters.get(index).copied() == node.decl())
        })
    }
    /// The result type matches.
    "returns" fn returns(inner: Matcher) {
        step(Kinds::FUNCTION, Kinds::TYPE, type_or_declaration(inner), |tree, node| {
            tree.result_type(node.decl()?)
        })
    }
    /// The body of any declaration of the function matches.
    "hasAnyBody" fn has_any_body(inner: Matcher) {
        step(Kinds::FUNCTION, Kinds::STMT, inner, |tree, node| {
            tree.body(tree.ast.function_definition(node.decl()?)?.into())
        })
    }
    /// The function is `main`.
    "isMain" fn is_main() { function(|tree, id| tree.has_name(id, "::main")) }
    /// The function takes `...`.
    "isVariadic" fn is_variadic() {
        function(|tree, id| tree.ast.function_type(id).is_some_and(|it| it.is_variadic))
    }
    /// The function is declared not to return.
    "isNoReturn" fn is_no_return() { function(|tree, id| tree.ast.attribute(id, "noreturn").is_some()) }
    /// The function is declared not to throw.
    "isNoThrow" fn is_no_throw() {
        function(|tree, id| tree.ast.function_type(id).is_some_and(|it| it.is_noexcept))
    }
    /// The function is `= delete`.
    "isDeleted" fn is_deleted() { flagged(FunctionFlags::DELETED) }
    /// The function is `= default`, or implicit.
    "isDefaulted" fn is_defaulted() { flagged(FunctionFlags::DEFAULTED) }
    /// The function is `consteval`.
    "isConsteval" fn is_consteval() { flagged(FunctionFlags::CONSTEVAL) }
    /// The constructor or conversion function is `explicit`.
    "isExplicit" fn is_explicit() { flagged(FunctionFlags::EXPLICIT) }
    /// The method is `= 0`.
    "isPure" fn is_pure() { flagged(FunctionFlags::PURE) }
    /// The method or base is virtual.
    "isVirtual" fn is_virtual() {
        narrow_some(Kinds::METHOD | Kind::CXXBaseSpecifier, |tree, node| match tree.base(node) {
            Some(base) => Some(base.is_virtual),
            None => Some(tree.function_flags(node.decl()?).contains(FunctionFlags::VIRTUAL)),
        })
    }
    /// This declaration of the method says `virtual`.
    "isVirtualAsWritten" fn is_virtual_as_written() {
        method(|tree, id| tree.ast.function_flags(id).contains(FunctionFlags::WRITTEN_VIRTUAL))
    }
    /// The method overrides another.
    "isOverride" fn is_override() { method(|tree, id| !overridden(tree, id).is_empty()) }
    /// Gives a match for each directly overridden method that matches.
    "forEachOverridden" fn for_each_overridden(inner: Matcher) {
        among(Each, Kinds::METHOD, Kinds::METHOD, inner, |tree, node| listed(overridden(tree, node.decl()?)))
    }
    /// The method is `const`.
    "isConst" fn is_const() { method(|tree, id| tree.is_const_method(id)) }
    /// The method is written, and neither defaulted nor deleted where it is first declared.
    "isUserProvided" fn is_user_provided() {
        method(|tree, id| {
            let flags = tree.ast.function_flags(tree.ast.first_declaration(id));
            !flags.intersects(FunctionFlags::DEFAULTED | FunctionFlags::DELETED)
        })
    }
    /// The method's class matches.
    "ofClass" fn of_class(inner: Matcher) {
        step(Kinds::METHOD, Kinds::RECORD, inner, |tree, node| tree.ast.parent_record(node.decl()?))
    }
    /// The method is a copy assignment.
    "isCopyAssignmentOperator" fn is_copy_assignment_operator() {
        method(|tree, id| is_assignment(tree, id) && tree.transfers_own_class(id, false))
    }
    /// The method is a move assignment.
    "isMoveAssignmentOperator" fn is_move_assignment_operator() {
        method(|tree, id| is_assignment(tree, id) && tree.transfers_own_class(id, true))
    }
    /// The constructor copies.
    "isCopyConstructor" fn is_copy_constructor() {
        declaration(CONSTRUCTOR, |tree, id| tree.transfers_own_class(id, false))
    }
    /// The constructor moves.
    "isMoveConstructor" fn is_move_constructor() {
        declaration(CONSTRUCTOR, |tree, id| tree.transfers_own_class(id, true))
    }
    /// The constructor needs no arguments.
    "isDefaultConstructor" fn is_default_constructor() {
        declaration(CONSTRUCTOR, |tree, id| tree.needs_no_arguments(id))
    }
    /// The constructor hands over to another of its class.
    "isDelegatingConstructor" fn is_delegating_constructor() {
        narrow_some(CONSTRUCTOR, |tree, node| {
            Some(tree.function(node)?.initializers.first()?.target == InitializerTarget::Delegating)
        })
    }
    /// One of the constructor's initialisers matches.
    "hasAnyConstructorInitializer" fn has_any_constructor_initializer(inner: Matcher) {
        among(First, CONSTRUCTOR, INITIALIZER, inner, initializers)
    }
    /// Gives a match for each of the constructor's initialisers that matches.
    "forEachConstructorInitializer" fn for_each_constructor_initializer(inner: Matcher) {
        among(Each, CONSTRUCTOR, INITIALIZER, inner, initializers)
    }
    /// The constructor's initialiser is written.
    "isWritten" fn is_written() { initializer(|it| it.is_written) }
    /// The constructor's initialiser is for a base class.
    "isBaseInitializer" fn is_base_initializer() {
        initializer(|it| matches!(it.target, InitializerTarget::Base { .. }))
    }
    /// The constructor's initialiser is for a member.
    "isMemberInitializer" fn is_member_initializer() {
        initializer(|it| matches!(it.target, InitializerTarget::Member(_)))
    }
    /// The member that is initialised matches.
    "forField" fn for_field(inner: Matcher) {
        step(INITIALIZER, Kinds::VALUE, inner, |tree, node| {
            match tree.constructor_initializer(node)?.target {
                InitializerTarget::Member(field) => Some(field),
                _ => None,
            }
        })
    }
    /// The value of the constructor's initialiser matches.
    "withInitializer" fn with_initializer(inner: Matcher) {
        step(INITIALIZER, Kinds::EXPR, inner, |tree, node| Some(tree.constructor_initializer(node)?.value))
    }
}

fn declaration(on: Kinds, holds: fn(&Tree, DeclId) -> bool) -> Matcher {
    narrow_some(on, move |tree, node| Some(holds(tree, node.decl()?)))
}

fn function(holds: fn(&Tree, DeclId) -> bool) -> Matcher {
    declaration(Kinds::FUNCTION, holds)
}

fn method(holds: fn(&Tree, DeclId) -> bool) -> Matcher {
    declaration(Kinds::METHOD, holds)
}

fn flagged(flag: FunctionFlags) -> Matcher {
    narrow_some(Kinds::FUNCTION, move |tree, node| {
        Some(tree.function_flags(node.decl()?).contains(flag))
    })
}

fn initializer(holds: fn(&ConstructorInitializer) -> bool) -> Matcher {
    narrow_some(INITIALIZER, move |tree, node| tree.constructor_initializer(node).map(holds))
}

fn initializers(tree: &Tree, node: Node) -> Option<Vec<Node>> {
    let constructor = node.decl()?;
    let indices = 0..tree.function(node)?.initializers.len();
    Some(indices.map(|index| Node::Initializer { constructor, index }).collect())
}

fn overridden<'a>(tree: &Tree<'a>, method: DeclId) -> &'a [DeclId] {
    tree.ast.function(tree.ast.first_declaration(method)).map_or(&[], |it| &it.overridden)
}

fn is_assignment(tree: &Tree, method: DeclId) -> bool {
    tree.operator_name(method.into()) == Some("=")
}
