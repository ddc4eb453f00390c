//! Calls, and the standard library's names.

use std::borrow::Cow;

use cvet_matchers::library::*;
use cvet_matchers::{Matcher, Tree};
use cvet_sema::ast::*;

/// A call of a function that is global or in `std`.
pub(crate) fn library_call(names: &[&str]) -> Matcher {
    let is_library = any_of(&[has_decl_context(translation_unit_decl(&[])), is_in_std_namespace()]);
    call_expr(&[callee(function_decl(&[has_any_name(names), is_library]))])
}

pub(crate) fn method_call(names: &[&str]) -> Matcher {
    cxx_member_call_expr(&[callee(cxx_method_decl(&[has_any_name(names)]))])
}

/// Empty for an indirect call, and for what is no call.
pub(crate) fn callee_name<'a>(tree: &Tree<'a>, call: ExprId) -> Cow<'a, str> {
    tree.ast.direct_callee(tree.bare(call)).map(|it| tree.decl_name(it)).unwrap_or_default()
}

/// Whether this calls one of these functions of the global namespace or of `std`.
pub(crate) fn calls_library(tree: &Tree, call: ExprId, names: &[&str]) -> bool {
    tree.ast.direct_callee(tree.bare(call)).is_some_and(|it| {
        names.contains(&&*tree.decl_name(it))
            && (tree[it].parent == Some(tree.ast.root) || is_std(tree, it))
    })
}

/// Whether it is declared directly in `std`, or in an inline namespace of that.
pub(crate) fn is_std(tree: &Tree, decl: DeclId) -> bool {
    let is_inline =
        |it: &DeclId| matches!(&tree[*it].kind, DeclKind::Namespace(it) if it.is_inline);
    let scope = tree.ast.ancestors(decl).find(|it| !is_inline(it));
    scope.is_some_and(|it| tree[it].parent == Some(tree.ast.root) && tree.decl_name(it) == "std")
}

pub(crate) fn is_std_class(tree: &Tree, ty: Type, names: &[&str]) -> bool {
    tree.ast
        .record_of(ty)
        .is_some_and(|it| names.contains(&&*tree.decl_name(it)) && is_std(tree, it))
}

/// Whether the object of a method call is of one of these classes of `std`.
pub(crate) fn is_called_on(tree: &Tree, call: ExprId, classes: &[&str]) -> bool {
    tree.object_type(tree.bare(call)).is_some_and(|it| is_std_class(tree, it, classes))
}

/// The object of a call of one of these methods.
pub(crate) fn object_of(tree: &Tree, call: ExprId, methods: &[&str]) -> Option<ExprId> {
    let call = tree.written(call);
    let is_method = matches!(tree[call].kind, ExprKind::MemberCall { .. });
    tree.object(call).filter(|_| is_method && methods.contains(&&*callee_name(tree, call)))
}

/// An argument that is written.
pub(crate) fn argument(tree: &Tree, call: ExprId, index: usize) -> Option<ExprId> {
    tree.written_arguments(tree.bare(call)).get(index).copied()
}

pub(crate) fn construction<'a>(tree: &Tree<'a>, id: ExprId) -> Option<&'a Construct> {
    if let ExprKind::Construct(it) = &tree.ast[tree.uncast(id)].kind { Some(it) } else { None }
}

/// The string of which this is the `strlen`, or its like.
pub(crate) fn measured_string(tree: &Tree, id: ExprId) -> Option<ExprId> {
    let names = ["strlen", "strnlen", "strnlen_s", "wcslen", "wcsnlen", "wcsnlen_s"];
    argument(tree, id, 0).filter(|_| calls_library(tree, id, &names))
}

/// The text of a method call up to the method's name, such as `a.` or `p->`.
pub(crate) fn access_text<'a>(tree: &Tree<'a>, call: ExprId) -> Option<&'a str> {
    tree.span_text(cvet_frontend::Span::new(tree[call].span.start, tree.method_token(call)?))
}
