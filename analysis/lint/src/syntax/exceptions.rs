//! Allocations that throw, and the handlers for them.

use cvet_matchers::{Node, Tree};
use cvet_sema::ast::*;

use super::{is_std_class, may_throw};

pub(crate) fn is_throwing_new(tree: &Tree, id: ExprId) -> bool {
    tree.new_expression(id)
        .is_some_and(|new| new.allocator.map_or(new.placement.is_empty(), |it| may_throw(tree, it)))
}

/// Whether this is a `try` with a handler that takes `std::bad_alloc`.
pub(crate) fn catches_allocation_failure(tree: &Tree, node: Node) -> bool {
    let Some(StmtKind::Try { handlers, .. }) = tree.stmt_kind(node) else { return false };
    handlers.iter().any(|&handler| {
        let StmtKind::Catch { variable: Some(variable), .. } = tree[handler].kind else {
            return true;
        };
        is_std_class(
            tree,
            tree.ast.non_reference(tree.ast.type_of(variable)),
            &["bad_alloc", "exception"],
        )
    })
}
