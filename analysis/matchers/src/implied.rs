//! Nodes that Clang's tree has and sema's does not.
//!
//! A matcher that was written for Clang counts on them, so a search makes them up as it passes.
//! The built-in checks do without.

use cvet_sema::ast::*;

use super::kind::{Kind, Kinds};
use super::{Node, Tree};

/// What a made-up node is to its expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// Around a full expression that makes temporaries.
    Cleanups,
    /// Around a prvalue that has a destructor.
    BoundTemporary,
    /// The conversion of an overloaded operator's function to a pointer.
    CalleeDecay,
    /// The name of that function.
    Callee,
}

impl Role {
    const ALL: [Role; 4] = [Role::Cleanups, Role::BoundTemporary, Role::CalleeDecay, Role::Callee];

    pub(super) fn kind(self) -> Kind {
        match self {
            Role::Cleanups => Kind::ExprWithCleanups,
            Role::BoundTemporary => Kind::CXXBindTemporaryExpr,
            Role::CalleeDecay => Kind::ImplicitCastExpr,
            Role::Callee => Kind::DeclRefExpr,
        }
    }

    pub(super) fn is_wrapper(self) -> bool {
        matches!(self, Role::Cleanups | Role::BoundTemporary)
    }
}

impl Node {
    /// The expression behind a made-up wrapper, or else the node itself.
    pub(super) fn unwrapped(self) -> Node {
        match self {
            Node::Implied(id, role) if role.is_wrapper() => id.into(),
            node => node,
        }
    }
}

impl Tree<'_> {
    /// The node and the made-up ones that belong to it, outermost first, as far as they have these kinds.
    pub(super) fn with_implied(&self, node: Node, kinds: Kinds) -> impl Iterator<Item = Node> {
        let implied = move |role: Role| {
            let id = node.expr().filter(|&id| kinds.contains(role.kind()) && self.has(id, role))?;
            Some(Node::Implied(id, role))
        };
        let [cleanups, bound, decay, callee] = Role::ALL.map(implied);
        [cleanups, bound, Some(node), decay, callee].into_iter().flatten()
    }

    /// What stands in the node's place for its parent.
    pub(super) fn wrapped(&self, node: Node) -> Node {
        match node {
            Node::Expr(id) if self.has(id, Role::Cleanups) => Node::Implied(id, Role::Cleanups),
            Node::Expr(id) => self.bound(id),
            _ => node,
        }
    }

    pub(super) fn bound(&self, id: ExprId) -> Node {
        let role = Role::BoundTemporary;
        if self.has(id, role) { Node::Implied(id, role) } else { id.into() }
    }

    /// The children as a matcher sees them.
    #[doc(hidden)]
    pub fn implied_children(&self, node: Node) -> Vec<Node> {
        match node {
            Node::Implied(id, Role::Cleanups) => vec![self.bound(id)],
            Node::Implied(id, Role::CalleeDecay) => vec![Node::Implied(id, Role::Callee)],
            Node::Implied(..) => self.children(node),
            _ => {
                let call = node.expr().filter(|&id| self.has(id, Role::Callee));
                let callee = call.map(|id| Node::Implied(id, Role::CalleeDecay));
                let children = self.children(node).into_iter().map(|child| self.wrapped(child));
                callee.into_iter().chain(children).collect()
            }
        }
    }

    pub(super) fn implied_parent(&self, node: Node) -> Option<Node> {
        let (id, around): (_, &[Role]) = match node {
            Node::Expr(id) => (id, &[Role::BoundTemporary, Role::Cleanups]),
            Node::Implied(id, Role::BoundTemporary) => (id, &[Role::Cleanups]),
            Node::Implied(id, Role::Callee) => (id, &[Role::CalleeDecay]),
            _ => return self.parent(node),
        };
        let role = around.iter().find(|&&role| self.has(id, role));
        role.map(|&role| Node::Implied(id, role)).or_else(|| self.parent(node))
    }

    fn has(&self, id: ExprId, role: Role) -> bool {
        self.ast.language.is_cxx()
            && match role {
                Role::Cleanups => self.is_full_expression(id) && self.makes_temporaries(id),
                Role::BoundTemporary => self.is_bound(id),
                _ => matches!(self[id].kind, ExprKind::OperatorCall { .. }),
            }
    }

    fn is_full_expression(&self, id: ExprId) -> bool {
        self.parent(id).is_some_and(|parent| parent.expr().is_none())
    }

    fn makes_temporaries(&self, id: ExprId) -> bool {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            match self[id].kind {
                ExprKind::MaterializeTemporary { .. } => return true,
                _ if self.is_bound(id) => return true,
                ExprKind::DefaultArgument(value) => pending.push(value),
                _ => pending.extend(self.children(id.into()).into_iter().filter_map(Node::expr)),
            }
        }
        false
    }

    fn is_bound(&self, id: ExprId) -> bool {
        // A constructor that initialises an object in its place makes no temporary.
        let is_operand = || {
            let is_conversion = |it: &Node| self.kind(*it) == Kind::ImplicitCastExpr;
            let user = self.ancestors(id).find(|it| !is_conversion(it));
            let user = user.and_then(|it| self.expr_of(it));
            user.is_some_and(|it| !matches!(it, ExprKind::New(_) | ExprKind::InitList(_)))
        };
        self[id].category == Category::PrValue
            && self.has_destructor(self[id].ty)
            && match &self[id].kind {
                ExprKind::Construct(it) => it.is_temporary_object || is_operand(),
                ExprKind::Call { .. }
                | ExprKind::MemberCall { .. }
                | ExprKind::OperatorCall { .. }
                | ExprKind::Lambda(_) => true,
                _ => false,
            }
    }
}
