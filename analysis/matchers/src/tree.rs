//! The typed AST as matchers see it: one walk over the user's code, and each node's parent.

use std::cell::{OnceCell, RefCell};
use std::fmt;
use std::ops::Index;

use cvet_frontend::{Preprocessed, Span, Symbol};
use cvet_sema::ast::*;
use rustc_hash::FxHashMap;

use super::Node;

/// One translation unit's typed AST, with its source text.
pub struct Tree<'a> {
    #[doc(hidden)]
    pub ast: &'a Ast,
    #[doc(hidden)]
    pub source: &'a Preprocessed,
    nodes: Vec<Node>,
    /// In order of their first tokens.
    pub(super) array_bounds: Vec<ExprId>,
    parents: FxHashMap<Node, Node>,
    references: OnceCell<FxHashMap<DeclId, Vec<ExprId>>>,
    /// Which variables nothing but their names can reach, as far as lint checks have asked.
    pub(crate) privacy: RefCell<FxHashMap<DeclId, bool>>,
    pub(crate) unseen: OnceCell<crate::inspect::unseen::Unseen>,
    pub(super) typedefs: OnceCell<FxHashMap<Symbol, Vec<DeclId>>>,
}

impl<'a> Tree<'a> {
    #[doc(hidden)]
    pub fn new(ast: &'a Ast, source: &'a Preprocessed) -> Self {
        let mut array_bounds = ast.array_bounds.clone();
        array_bounds.sort_by_key(|&bound| ast[bound].span.start);
        let mut tree = Tree {
            ast,
            source,
            array_bounds,
            nodes: Vec::new(),
            parents: FxHashMap::default(),
            references: OnceCell::new(),
            privacy: RefCell::default(),
            unseen: OnceCell::new(),
            typedefs: OnceCell::new(),
        };
        tree.walk(tree.root());
        // Members of templates that are defined outside their class are in no member list.
        for &function in &ast.bodies {
            let node = Node::Decl(function);
            if !tree.parents.contains_key(&node) && !tree.is_in_system_header(node) {
                tree.parents.insert(node, ast[function].parent.unwrap_or(ast.root).into());
                tree.walk(node);
            }
        }
        tree
    }

    fn walk(&mut self, start: Node) {
        let mut pending = vec![start];
        let mut children = Vec::new();
        while let Some(node) = pending.pop() {
            self.nodes.push(node);
            self.push_children(node, &mut children);
            for child in children.drain(..).rev() {
                let is_foreign = child.decl().is_some() && self.is_in_system_header(child);
                if !is_foreign && !self.parents.contains_key(&child) {
                    self.parents.insert(child, node);
                    pending.push(child);
                }
            }
        }
    }

    /// The translation unit.
    pub fn root(&self) -> Node {
        self.ast.root.into()
    }

    /// Every declaration, statement and expression outside system headers, parents first.
    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        self.nodes.iter().copied()
    }

    /// The node that this one is written in.
    pub fn parent(&self, node: impl Into<Node>) -> Option<Node> {
        let node = match node.into() {
            Node::Stmt(id) => self.statement(id),
            Node::Implied(call, role) if !role.is_wrapper() => return Some(call.into()),
            node => node.unwrapped(),
        };
        self.parents.get(&node).copied().or_else(|| Some(self[node.decl()?].parent?.into()))
    }

    /// The node's parent, that one's parent, and so on up to the translation unit.
    pub fn ancestors(&self, node: impl Into<Node>) -> impl Iterator<Item = Node> {
        std::iter::successors(self.parent(node), |&node| self.parent(node))
    }

    /// The node itself and everything in it, parents first.
    pub fn subtree(&self, node: impl Into<Node>) -> impl Iterator<Item = Node> {
        let mut pending = vec![match node.into() {
            Node::Stmt(id) => self.statement(id),
            node => node,
        }];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            let known = pending.len();
            self.push_children(node, &mut pending);
            pending[known..].reverse();
            Some(node)
        })
    }

    /// The expressions of [`Self::subtree`].
    #[doc(hidden)]
    pub fn expressions(&self, node: impl Into<Node>) -> impl Iterator<Item = ExprId> {
        self.subtree(node).filter_map(Node::expr)
    }

    /// The node that stands for a statement.
    #[doc(hidden)]
    pub fn statement(&self, id: StmtId) -> Node {
        match self[id].kind {
            StmtKind::Expr(expr) => match self[expr].kind {
                // Clang gives a discarded value no object.
                ExprKind::MaterializeTemporary { value, .. } => value.into(),
                _ => expr.into(),
            },
            _ => id.into(),
        }
    }

    #[doc(hidden)]
    pub fn stmt_kind(&self, node: Node) -> Option<&'a StmtKind> {
        Some(&self.ast[node.stmt()?].kind)
    }

    #[doc(hidden)]
    pub fn expr_of(&self, node: Node) -> Option<&'a ExprKind> {
        Some(&self.ast[node.expr()?].kind)
    }

    #[doc(hidden)]
    pub fn has_destructor(&self, ty: Type) -> bool {
        let record = self.ast.record_of(self.ast.innermost_element(ty));
        record.and_then(|it| self.ast.record(it)).is_some_and(|it| it.destructor.is_some())
    }

    /// The innermost function, or lambda's call operator, around the node.
    #[doc(hidden)]
    pub fn enclosing_function(&self, node: impl Into<Node>) -> Option<DeclId> {
        self.ancestors(node).filter_map(Node::decl).find(|&id| self.ast.function(id).is_some())
    }

    /// Whether the node is, or is part of, an instantiation of a template.
    #[doc(hidden)]
    pub fn is_instantiated(&self, node: Node) -> bool {
        let mut around = std::iter::once(node).chain(self.ancestors(node)).filter_map(Node::decl);
        around.any(|id| self.ast.is_instantiated(self.ast.first_declaration(id)))
    }

    /// The expressions outside system headers that name a declaration, in order.
    #[doc(hidden)]
    pub fn references(&self, decl: DeclId) -> &[ExprId] {
        let references = self.references.get_or_init(|| {
            let mut references = FxHashMap::<_, Vec<_>>::default();
            for expr in self.nodes().filter_map(Node::expr) {
                if let ExprKind::DeclRef(named) | ExprKind::Member { member: named, .. } =
                    self[expr].kind
                {
                    references.entry(named).or_default().push(expr);
                }
            }
            references
        });
        references.get(&self.ast.first_declaration(decl)).map_or(&[], Vec::as_slice)
    }

    /// The node's tokens. Types and template arguments have none.
    #[doc(hidden)]
    pub fn span(&self, node: impl Into<Node>) -> Span {
        match node.into() {
            Node::Decl(id) => self[id].span,
            Node::Stmt(id) => self[id].span,
            Node::Implied(call, role) if !role.is_wrapper() => {
                Span::single(self.operator_token(call))
            }
            Node::Expr(id) | Node::Implied(id, _) => self[id].span,
            node @ Node::Initializer { .. } => {
                self.constructor_initializer(node).map(|it| it.span).unwrap_or_default()
            }
            node @ Node::Base { .. } => self.base(node).map(|it| it.span).unwrap_or_default(),
            node @ Node::Capture { .. } => {
                self.capture(node).map(|it| self[it.initializer].span).unwrap_or_default()
            }
            Node::Type(_) | Node::TemplateArgument { .. } => Span::default(),
        }
    }

    #[doc(hidden)]
    pub fn is_in_system_header(&self, node: Node) -> bool {
        self.source.sources.is_in_system_header(self.source.loc(self.span(node).start))
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Tree").finish_non_exhaustive()
    }
}

macro_rules! index_by {
    ($($id:ty => $node:ty),*) => {$(
        #[doc(hidden)]
        impl Index<$id> for Tree<'_> {
            type Output = $node;
            fn index(&self, id: $id) -> &$node {
                &self.ast[id]
            }
        }
    )*};
}
index_by!(DeclId => Decl, StmtId => Stmt, ExprId => Expr);
