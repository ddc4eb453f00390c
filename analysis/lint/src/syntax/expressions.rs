//! The shapes of expressions, and the places in which they stand.

use cvet_matchers::{Kind, Node, Tree};
use cvet_sema::ast::*;

/// A built-in binary operator, in whatever parentheses and implicit casts.
pub(crate) fn binary(tree: &Tree, id: ExprId) -> Option<(BinaryOperator, ExprId, ExprId)> {
    let ExprKind::Binary { operator, left, right, .. } = tree[tree.bare(id)].kind else {
        return None;
    };
    Some((operator, left, right))
}

/// Like [`binary`], also for an overloaded operator.
pub(crate) fn operation(tree: &Tree, id: ExprId) -> Option<(BinaryOperator, ExprId, ExprId)> {
    match tree[tree.bare(id)].kind {
        ExprKind::OperatorCall { operator: Operator::Binary(operator), .. } => {
            tree.operands(tree.bare(id)).map(|(left, right)| (operator, left, right))
        }
        _ => binary(tree, id),
    }
}

/// The operand of this built-in operator.
pub(crate) fn unary(tree: &Tree, id: ExprId, wanted: UnaryOperator) -> Option<ExprId> {
    let ExprKind::Unary { operator, operand } = tree[tree.bare(id)].kind else { return None };
    (operator == wanted).then_some(operand)
}

pub(crate) fn compares(operator: BinaryOperator) -> bool {
    operator.holds_for(None).is_some()
}

/// The node that holds the expression with its parentheses and implicit casts.
pub(crate) fn holder(tree: &Tree, id: ExprId) -> Option<Node> {
    tree.parent(tree.dressed(id))
}

/// The [`holder`], if it is an expression.
pub(crate) fn user(tree: &Tree, id: ExprId) -> Option<ExprId> {
    holder(tree, id)?.expr()
}

/// The operand of a cast before any conversion, with its parentheses.
pub(crate) fn cast_source(tree: &Tree, cast: ExprId) -> Option<ExprId> {
    let ExprKind::Cast { operand, .. } = tree[cast].kind else { return None };
    Some(tree.ignore_implicit(operand))
}

pub(crate) fn integer_literal_value(tree: &Tree, id: ExprId) -> Option<u64> {
    if let ExprKind::IntegerLiteral(value) = tree[tree.bare(id)].kind { Some(value) } else { None }
}

/// The code units of a string literal, without its terminator.
pub(crate) fn literal_bytes<'a>(tree: &Tree<'a>, id: ExprId) -> Option<&'a [u8]> {
    let literal = tree.bare(id);
    let ExprKind::StringLiteral(bytes) = &tree.ast[literal].kind else { return None };
    (tree.kind(literal.into()) == Kind::StringLiteral).then_some(bytes)
}

/// The variable that an expression names.
pub(crate) fn named_variable(tree: &Tree, id: ExprId) -> Option<DeclId> {
    tree.named(id).filter(|&it| tree.ast.variable(it).is_some())
}

pub(crate) fn is_this(tree: &Tree, id: ExprId) -> bool {
    matches!(tree[tree.bare(id)].kind, ExprKind::This { .. })
}

/// The field of `*this` that an expression names.
pub(crate) fn own_field(tree: &Tree, id: ExprId) -> Option<DeclId> {
    let ExprKind::Member { base, member, .. } = tree[tree.bare(id)].kind else { return None };
    (is_this(tree, base) && tree.ast.field(member).is_some()).then_some(member)
}

/// The type before implicit conversions.
pub(crate) fn bare_type(tree: &Tree, id: ExprId) -> Type {
    tree[tree.bare(id)].ty
}

/// What a pointer points to or an array holds, before implicit conversions.
pub(crate) fn target_type(tree: &Tree, id: ExprId) -> Option<Type> {
    tree.ast.pointee(bare_type(tree, id)).or(tree.ast.element(bare_type(tree, id)))
}

/// An integer type proper: no enum and no `bool`.
pub(crate) fn is_plain_integer(tree: &Tree, ty: Type) -> bool {
    matches!(tree.ast.kind(ty), TypeKind::Int(kind) if kind != IntKind::Bool)
}

pub(crate) fn is_character(tree: &Tree, ty: Type) -> bool {
    use IntKind::*;
    matches!(
        tree.ast.kind(ty),
        TypeKind::Int(Char | SignedChar | UnsignedChar | Char8 | Char16 | Char32 | WideChar)
    )
}

pub(crate) fn is_signed(tree: &Tree, ty: Type) -> bool {
    tree.ast.int_kind(ty).is_some_and(|kind| tree.ast.is_signed(kind))
}

/// Whether the expression is a statement of its own.
pub(crate) fn is_discarded(tree: &Tree, id: ExprId) -> bool {
    let (whole, Some(parent)) = (tree.dressed(id), holder(tree, id)) else { return false };
    let is_result = tree.parent(parent).is_some_and(|it| tree.kind(it) == Kind::StmtExpr)
        && tree.children(parent).last() == Some(&whole.into());
    parent.stmt().is_some()
        && !matches!(tree.kind(parent), Kind::ReturnStmt | Kind::AsmStmt)
        && tree.condition(parent) != Some(whole)
        && !is_result
}

pub(crate) fn is_unevaluated(tree: &Tree, id: ExprId) -> bool {
    let mut around = tree.ancestors(id).map_while(|it| tree.expr_of(it));
    around.any(|it| matches!(it, ExprKind::SizeOf { .. } | ExprKind::TypeId { .. }))
}

/// Whether it belongs to the code that the compiler adds to a range-based `for`.
pub(crate) fn is_loop_machinery(tree: &Tree, node: impl Into<Node>) -> bool {
    let node = node.into();
    let around = tree.ancestors(node).find(|&it| tree.kind(it) == Kind::CXXForRangeStmt);
    around.is_some_and(|it| tree.is_hidden_in(it, node))
}

pub(crate) fn is_loop(tree: &Tree, node: Node) -> bool {
    matches!(
        tree.kind(node),
        Kind::ForStmt | Kind::WhileStmt | Kind::DoStmt | Kind::CXXForRangeStmt
    )
}

/// The nodes around this one, within its function.
pub(crate) fn surroundings(tree: &Tree, node: impl Into<Node>) -> impl Iterator<Item = Node> {
    tree.ancestors(node.into()).take_while(|&it| tree.function(it).is_none())
}

/// The node and what it holds, without the bodies of lambdas and local classes.
pub(crate) fn own_nodes(tree: &Tree, node: impl Into<Node>) -> Vec<Node> {
    let mut pending = vec![node.into()];
    let mut nodes = Vec::new();
    while let Some(node) = pending.pop() {
        let node = node.stmt().map_or(node, |it| tree.statement(it));
        nodes.push(node);
        pending.extend(
            tree.children(node).into_iter().rev().filter(|&it| tree.function(it).is_none()),
        );
    }
    nodes
}

/// The expression that is the whole of a branch or body, with or without braces.
pub(crate) fn only_expression(tree: &Tree, statement: StmtId) -> Option<ExprId> {
    let [only] = tree.statements(statement)[..] else { return None };
    tree.statement(only).expr()
}

/// Whether the expression may change something, calls included.
pub(crate) fn has_effects(tree: &Tree, id: ExprId) -> bool {
    let effects = tree.effects(id);
    effects.changes_anything() || effects.calls
}

/// Whether this use of a variable may change it, or let something else do so.
pub(crate) fn may_change(tree: &Tree, reference: ExprId) -> bool {
    tree.needs_mutable(reference)
}
