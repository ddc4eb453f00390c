//! What each node holds, with or without the nodes that the compiler adds.

use cvet_sema::ast::{self, *};

use super::{Node, Tree};

impl Tree<'_> {
    /// The nodes directly inside this one, in source order, implicit ones included.
    pub fn children(&self, node: Node) -> Vec<Node> {
        let mut children = Vec::new();
        self.push_children(node, &mut children);
        children
    }

    pub(super) fn push_children(&self, node: Node, out: &mut Vec<Node>) {
        let children = match node {
            Node::Decl(id) => return self.push_decl_children(id, out),
            Node::Stmt(id) => self.ast.children(id),
            Node::Expr(id) => match self[id].kind {
                // What they stand for is a child of its declaration.
                ExprKind::DefaultArgument(_) | ExprKind::DefaultInit(_) => return,
                _ => self.ast.children(id),
            },
            Node::Implied(id, role) => {
                return out.extend(role.is_wrapper().then_some(Node::Expr(id)));
            }
            Node::Type(ty) => return out.extend(self.inner_type(ty).map(Node::Type)),
            _ => {
                return out
                    .extend(self.constructor_initializer(node).map(|it| Node::Expr(it.value)));
            }
        };
        out.extend(children.into_iter().map(|child| self.adopt(child)));
    }

    fn adopt(&self, node: ast::Node) -> Node {
        match node {
            ast::Node::Decl(id) => id.into(),
            ast::Node::Stmt(id) => self.statement(id),
            ast::Node::Expr(id) => id.into(),
        }
    }

    fn push_decl_children(&self, id: DeclId, out: &mut Vec<Node>) {
        match &self[id].kind {
            DeclKind::Template(template) => {
                let instances = template.specializations.iter().filter(|&&it| self.is_instance(it));
                out.extend(instances.map(|&it| Node::Decl(it)));
            }
            DeclKind::Function(function) => {
                out.extend(function.parameters.iter().map(|&it| Node::Decl(it)));
                let indices = 0..function.initializers.len();
                out.extend(indices.map(|index| Node::Initializer { constructor: id, index }));
                out.extend(function.body.map(|body| self.statement(body)));
            }
            kind => {
                if matches!(
                    kind,
                    DeclKind::Variable(_) | DeclKind::Field(_) | DeclKind::Typedef { .. }
                ) {
                    self.push_array_bounds(self[id].name_token + 1, out);
                }
                out.extend(self.ast.children(id).into_iter().map(|child| self.adopt(child)));
            }
        }
    }

    /// The constant bounds in the brackets that start at this token.
    fn push_array_bounds(&self, mut token: u32, out: &mut Vec<Node>) {
        while self.token_kind(token) == cvet_frontend::TokenKind::LBracket {
            let index = self.array_bounds.partition_point(|&it| self[it].span.start <= token);
            let bound =
                self.array_bounds.get(index).filter(|&&it| self[it].span.start == token + 1);
            out.extend(bound.map(|&it| Node::Expr(it)));
            token = self.closing_token(token) + 1;
        }
    }

    /// Whether a specialisation was instantiated, rather than written out or merely considered.
    fn is_instance(&self, id: DeclId) -> bool {
        let is_defined = match &self[id].kind {
            DeclKind::Function(_) => self.ast.function_definition(id).is_some(),
            DeclKind::Record(record) => record.completion == Completion::Complete,
            _ => true,
        };
        is_defined && self[id].specialization.is_some_and(|from| !from.is_explicit)
    }

    /// The children as they are written: implicit nodes are left out or looked through.
    pub(super) fn push_spelled_children(&self, node: Node, out: &mut Vec<Node>) {
        let children = match self.stmt_kind(node) {
            Some(StmtKind::RangeFor(it)) => {
                let header =
                    [self.loop_variable(node).map(Node::Decl), self.range(node).map(Node::Expr)];
                let init = it.init.map(|init| self.statement(init));
                [init]
                    .into_iter()
                    .chain(header)
                    .flatten()
                    .chain([self.statement(it.body)])
                    .collect()
            }
            _ if self.is_loop_variable(node) => Vec::new(),
            _ => self.children(node),
        };
        for child in children {
            match child {
                Node::Decl(id) if self.is_call_operator_of_lambda(id) => {
                    self.push_spelled_children(child, out);
                }
                _ => out.extend(self.spelled(child)),
            }
        }
    }

    /// Whether the node belongs to the iterators that the compiler adds to a range-based `for`.
    #[doc(hidden)]
    pub fn is_hidden_in(&self, range_for: Node, node: Node) -> bool {
        let Some(StmtKind::RangeFor(it)) = self.stmt_kind(range_for) else { return false };
        let element = self.loop_variable(range_for).and_then(|it| self.initializer(it));
        let hidden: [Node; 4] =
            [it.begin.into(), it.end.into(), it.condition.into(), it.step.into()];
        let mut path = [node.unwrapped()].into_iter().chain(self.ancestors(node));
        path.any(|it| hidden.contains(&it) || element.is_some() && it.expr() == element)
    }

    pub(crate) fn is_loop_variable(&self, node: Node) -> bool {
        node.decl().is_some()
            && self.ancestors(node).nth(1).and_then(|it| self.loop_variable(it)) == node.decl()
    }

    #[doc(hidden)]
    pub fn is_call_operator_of_lambda(&self, id: DeclId) -> bool {
        let closure = self.ast.parent_record(id);
        closure.is_some_and(|it| self.ast.record_flags(it).contains(RecordFlags::LAMBDA))
    }

    /// The written node behind one that may be implicit.
    pub(super) fn spelled(&self, node: Node) -> Option<Node> {
        match node {
            Node::Decl(id) => (!self[id].is_implicit).then_some(node),
            Node::Implied(..) => None,
            Node::Initializer { .. } => {
                self.constructor_initializer(node)?.is_written.then_some(node)
            }
            Node::Expr(id) => {
                let written = self.written(id);
                let is_implicit = matches!(
                    self[written].kind,
                    ExprKind::This { is_implicit: true }
                        | ExprKind::DefaultArgument(_)
                        | ExprKind::DefaultInit(_)
                );
                (!is_implicit).then_some(written.into())
            }
            _ => Some(node),
        }
    }

    /// Looks through parentheses and through every conversion that is not written, implicit calls
    /// of constructors and conversion functions included.
    #[doc(hidden)]
    pub fn written(&self, mut id: ExprId) -> ExprId {
        loop {
            id = self.ast.ignore_parens_and_implicit_casts(id);
            let inner = match &self[id].kind {
                ExprKind::Construct(it) if !it.is_temporary_object && !it.is_list => {
                    it.arguments.first().copied()
                }
                ExprKind::MemberCall { .. } => self.object(id),
                ExprKind::StdInitializerList(array) => Some(*array),
                _ => None,
            };
            match inner {
                Some(inner) if self[inner].span == self[id].span => id = inner,
                _ => return id,
            }
        }
    }

    /// Looks through implicit casts and temporaries, but not through parentheses.
    #[doc(hidden)]
    pub fn ignore_implicit(&self, mut id: ExprId) -> ExprId {
        while let ExprKind::Cast { style: CastStyle::Implicit, operand, .. }
        | ExprKind::MaterializeTemporary { value: operand, .. } = self[id].kind
        {
            id = operand;
        }
        id
    }

    /// Looks through parentheses and implicit casts.
    #[doc(hidden)]
    pub fn bare(&self, id: ExprId) -> ExprId {
        self.ast.ignore_parens_and_implicit_casts(id)
    }

    /// Looks through parentheses and every cast.
    #[doc(hidden)]
    pub fn uncast(&self, id: ExprId) -> ExprId {
        let mut id = self.bare(id);
        while let ExprKind::Cast { operand, .. } = self[id].kind {
            id = self.bare(operand);
        }
        id
    }

    /// The outermost expression that is this one in parentheses and implicit casts.
    #[doc(hidden)]
    pub fn dressed(&self, mut id: ExprId) -> ExprId {
        let bare = self.bare(id);
        while let Some(Node::Expr(parent)) = self.parent(id)
            && self.bare(parent) == bare
        {
            id = parent;
        }
        id
    }
}
