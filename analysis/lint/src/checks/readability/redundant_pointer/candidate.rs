//! The local pointers that the check considers.

use cvet_matchers::inspect::text::has_directive;

use crate::checks::prelude::*;

pub(super) struct Pointer {
    pub variable: DeclId,
    pub statement: StmtId,
    pub block: StmtId,
    pub function: DeclId,
    /// The initialiser as it is written, without the brackets of `p(…)` or `p{…}`.
    pub value: ExprId,
    /// One or two, in order.
    pub uses: Vec<ExprId>,
}

impl Pointer {
    pub fn declared_by(tree: &Tree, statement: StmtId) -> Option<Pointer> {
        let variable = tree.single_declaration(statement)?;
        let (ty, uses) = (tree.ast.type_of(variable), tree.references(variable));
        let (block, function) =
            (tree.parent(statement)?.stmt()?, tree.enclosing_function(statement)?);
        let scope = Span::new(tree[statement].span.end, tree[block].span.end);
        let is_plain_use = |&it: &ExprId| {
            scope.contains(tree[it].span)
                && !tree.is_from_macro(it)
                && tree.enclosing_function(it) == Some(function)
        };
        let is_candidate = (1..=2).contains(&uses.len())
            && (tree.ast.is_pointer(ty) || is_pointer_like(tree, ty))
            && !ty.qualifiers.intersects(Qualifiers::VOLATILE | Qualifiers::ATOMIC)
            && !tree.is_instantiated(statement.into())
            && tree[variable].attributes.is_empty()
            && !tree.is_macro_token(tree[variable].name_token)
            && tree.whole_expansions(tree[statement].span).is_some()
            && uses.iter().all(is_plain_use)
            && tree.sees_every_use(variable, tree[statement].span.to(scope))
            && !has_directive(
                tree.covering_text(tree[statement].span.to(tree[*uses.last()?].span)),
            );
        let value = written_value(tree, variable).filter(|_| is_candidate)?;
        Some(Pointer { variable, statement, block, function, value, uses: uses.to_vec() })
    }

    pub fn ty(&self, tree: &Tree) -> Type {
        tree.ast.type_of(self.variable)
    }

    /// The statements of the block after this one's.
    pub fn later_statements(&self, tree: &Tree) -> Vec<StmtId> {
        tree.statements(self.block)
            .into_iter()
            .skip_while(|&it| it != self.statement)
            .skip(1)
            .collect()
    }
}

fn is_pointer_like(tree: &Tree, ty: Type) -> bool {
    let is_unary = |it| tree.ast.function(it).is_some_and(|it| it.parameters.is_empty());
    tree.ast.record_of(ty).is_some_and(|class| {
        tree.methods_named(class, "operator*").any(is_unary)
            && tree.methods_named(class, "operator->").next().is_some()
    })
}

fn written_value(tree: &Tree, variable: DeclId) -> Option<ExprId> {
    let mut value =
        tree.ast.variable(variable).filter(|it| it.init_style != InitStyle::None)?.initializer?;
    loop {
        let is_bracketed = tree[value].span.start <= tree[variable].name_token + 1
            || tree.token_kind(tree[value].span.start) == TokenKind::LBrace;
        value = match (&tree[value].kind, &tree.children(value.into())[..]) {
            (ExprKind::Construct(_) | ExprKind::InitList(_), &[Node::Expr(only)])
                if is_bracketed =>
            {
                only
            }
            _ if is_bracketed => return None,
            _ => return Some(value),
        };
    }
}

/// The `*p`, `p->` or `p[…]` around a use.
pub(super) fn dereference(tree: &Tree, site: ExprId) -> Option<ExprId> {
    let operand = tree.dressed(site);
    let parent = tree.parent(operand)?.expr()?;
    let is_dereference = match tree[parent].kind {
        ExprKind::Member { is_arrow, .. } => is_arrow,
        ExprKind::Subscript { base, .. } => base == operand,
        _ => {
            tree.unary_operand(parent).is_some()
                && matches!(tree.operator_name(parent.into()), Some("*" | "->"))
        }
    };
    is_dereference.then_some(parent)
}
