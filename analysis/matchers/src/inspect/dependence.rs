//! Whether code in an instantiation could mean something else for other template arguments.

use cvet_frontend::TokenKind;
use cvet_sema::ast::*;

use crate::{Node, Tree};

impl Tree<'_> {
    /// Errs towards yes. Of a statement it looks only at the header.
    #[doc(hidden)]
    pub fn may_depend_on_template(&self, node: Node) -> bool {
        let around = self.ancestors(node).filter_map(Node::decl);
        let around = around.map(|it| self.ast.first_declaration(it));
        let scopes = around.flat_map(|it| [it].into_iter().chain(self.ast.ancestors(it)));
        let arguments: Vec<_> = scopes.flat_map(|it| self.type_arguments(it)).collect();
        let is_body = |part: Node| match self.stmt_kind(node) {
            Some(&StmtKind::If { condition, .. }) => part != condition.value.into(),
            _ => self.body(node).is_some_and(|body| self.statement(body) == part),
        };
        let parts = self.children(node).into_iter().filter(|&part| !is_body(part));
        let inside = parts.flat_map(|part| self.subtree(part)).chain([node]);
        node.decl().is_some()
            || inside.filter_map(Node::expr).any(|id| match self[id].kind {
                ExprKind::Computed { .. } | ExprKind::TemplateValue(_) | ExprKind::Dependent(_) => {
                    true
                }
                _ if self[id].ty.is_error() => true,
                // The members of the class itself are judged by their own types.
                ExprKind::This { .. } => false,
                ExprKind::BoolLiteral(_)
                    if self.token_kind(self[id].span.start) == TokenKind::Identifier =>
                {
                    true
                }
                ExprKind::SizeOf { operand_type, .. } => self.involves(operand_type, &arguments),
                ExprKind::DeclRef(decl) if self.ast.parent_record(decl).is_some() => true,
                _ => self.involves(self[id].ty, &arguments),
            })
    }

    fn involves(&self, ty: Type, arguments: &[Type]) -> bool {
        let is_argument = |&it: &Type| self.ast.non_reference(it).same_unqualified(ty);
        let inner = self.ast.pointee(ty).or(self.ast.referee(ty)).or(self.ast.element(ty));
        let of_class = self.ast.record_of(ty).into_iter().flat_map(|it| self.type_arguments(it));
        arguments.iter().any(is_argument)
            || inner.into_iter().chain(of_class).any(|it| self.involves(it, arguments))
    }
}
