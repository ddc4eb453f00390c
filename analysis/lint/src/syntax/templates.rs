//! What the text of a template says, since only its instantiations are in the tree.

use cvet_frontend::{Span, TokenKind};
use cvet_matchers::Tree;
use cvet_sema::ast::*;

/// Whether a template declares a type parameter of this name.
pub(crate) fn is_template_parameter(tree: &Tree, template: DeclId, name: &str) -> bool {
    let head = Span::new(tree[template].span.start + 1, tree[template].name_token);
    tree.mentions(head, name).any(|it| {
        matches!(
            tree.token_kind(it - 1),
            TokenKind::KwTypename | TokenKind::KwClass | TokenKind::Ellipsis
        )
    })
}

/// What to give `std::forward` for a parameter that is a forwarding reference.
pub(crate) fn forwarded_type(tree: &Tree, parameter: DeclId) -> Option<String> {
    let start = tree[parameter].span.start;
    (tree.ast.variable(parameter)?.is_parameter()
        && tree.token_kind(start + 1) == TokenKind::AmpAmp)
        .then_some(())?;
    if tree.token_kind(start) == TokenKind::KwAuto {
        return Some(format!("decltype({})", tree.decl_name(parameter)));
    }
    let template = tree[tree.ast.first_declaration(tree.enclosing_function(parameter)?)]
        .specialization?
        .template;
    is_template_parameter(tree, template, tree.spelling(start))
        .then(|| tree.spelling(start).to_owned())
}
