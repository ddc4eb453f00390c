//! What the checks of coroutines share.

use crate::checks::prelude::*;

/// The `co_await` and `co_yield` of a definition, without those of its lambdas, in source order.
pub(super) fn suspensions(tree: &Tree, function: DeclId) -> Vec<ExprId> {
    let is_own = |&id: &ExprId| {
        matches!(tree[id].kind, ExprKind::Await(_)) && tree.enclosing_function(id) == Some(function)
    };
    let mut found: Vec<_> = tree.expressions(function).filter(is_own).collect();
    found.sort_by_key(|&id| tree[id].span.end);
    found
}

/// Whether the type is a class of the standard library with one of these names.
pub(super) fn is_standard(tree: &Tree, ty: Type, names: &[&str]) -> bool {
    tree.ast.record_of(ty).is_some_and(|class| {
        tree.ast
            .qualified_template_name(class)
            .strip_prefix("std::")
            .is_some_and(|name| names.contains(&name))
    })
}

pub(super) fn matched_coroutine(tree: &Tree, found: &Match) -> Option<DeclId> {
    found.root().decl().filter(|function| tree.ast.coroutines.contains_key(function))
}
