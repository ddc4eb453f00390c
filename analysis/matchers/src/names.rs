//! The names of declarations and operators.

use std::borrow::Cow;

use cvet_sema::ast::*;

use super::{Node, Tree};

impl<'a> Tree<'a> {
    /// The unqualified name of a declaration, or of the one that the node refers to.
    pub fn name(&self, node: Node) -> Option<String> {
        let name = self.decl_name(node.decl().or_else(|| self.declaration(node))?);
        (!name.is_empty()).then(|| name.into_owned())
    }

    /// The type of an expression or a declared value, as it would be written.
    pub fn type_name(&self, node: Node) -> Option<String> {
        Some(self.written_type_name(self.type_of(node)?))
    }

    /// Empty if it has none.
    #[doc(hidden)]
    pub fn decl_name(&self, id: DeclId) -> Cow<'a, str> {
        let class = || self[id].parent.map(|class| self.decl_name(class)).unwrap_or_default();
        match self[id].name {
            DeclName::Anonymous => Cow::Borrowed(""),
            DeclName::Identifier(symbol) => self.ast.text(symbol).into(),
            DeclName::Constructor => class(),
            DeclName::Destructor => format!("~{}", class()).into(),
            _ => self.ast.name_of(id).into(),
        }
    }

    /// Whether `name`, `scope::name` or `::scope::name` names the declaration. Inline and
    /// anonymous namespaces and unscoped enums may be left out.
    #[doc(hidden)]
    pub fn has_name(&self, id: DeclId, pattern: &str) -> bool {
        let name = self.decl_name(id);
        let Some(mut rest) = pattern.strip_suffix(&*name).filter(|_| !name.is_empty()) else {
            return false;
        };
        for scope in self.ast.ancestors(id).filter(|&scope| scope != self.ast.root) {
            let Some(qualifier) = rest.strip_suffix("::") else { break };
            let name = self.decl_name(scope);
            match qualifier.strip_suffix(&*name) {
                Some(outer) if !name.is_empty() && (outer.is_empty() || outer.ends_with("::")) => {
                    rest = outer;
                }
                _ if self.is_transparent(scope) => {}
                _ => return false,
            }
        }
        rest.is_empty() || rest == "::"
    }

    fn is_transparent(&self, scope: DeclId) -> bool {
        match &self[scope].kind {
            DeclKind::Namespace(it) => it.is_inline || self[scope].name == DeclName::Anonymous,
            DeclKind::Enum(it) => !it.is_scoped,
            _ => false,
        }
    }

    /// The name with a leading `::`, and without template arguments or inline namespaces.
    #[doc(hidden)]
    pub fn full_name(&self, id: DeclId) -> String {
        let scopes =
            self.ast.ancestors(id).filter(|&it| it != self.ast.root && !self.is_transparent(it));
        let mut parts: Vec<_> =
            [id].into_iter().chain(scopes).map(|it| self.decl_name(it)).collect();
        parts.push("".into());
        parts.reverse();
        parts.join("::")
    }

    /// Whether the call's direct callee has this name.
    #[doc(hidden)]
    pub fn calls(&self, call: ExprId, name: &str) -> bool {
        self.ast.direct_callee(call).is_some_and(|callee| self.has_name(callee, name))
    }

    /// Whether the type is a class with one of these names.
    #[doc(hidden)]
    pub fn is_class(&self, ty: Type, names: &[impl AsRef<str>]) -> bool {
        let record = self.ast.record_of(ty);
        record.is_some_and(|record| names.iter().any(|name| self.has_name(record, name.as_ref())))
    }

    /// The spelling of a built-in or overloaded operator, or of an operator function's name.
    #[doc(hidden)]
    pub fn operator_name(&self, node: Node) -> Option<&'static str> {
        let operator = match node {
            Node::Decl(id) => match self[id].name {
                DeclName::Operator(operator) => operator,
                _ => return None,
            },
            _ => match *self.expr_of(node)? {
                ExprKind::Unary { operator, .. } => return Some(operator.spelling()),
                ExprKind::Binary { operator, .. } => Operator::Binary(operator),
                ExprKind::CompoundAssign { operator, .. } => Operator::CompoundAssign(operator),
                ExprKind::OperatorCall { operator, .. } => operator,
                _ => return None,
            },
        };
        Some(operator.spelling())
    }
}
