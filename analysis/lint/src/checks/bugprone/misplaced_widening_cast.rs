use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a cast to a wider integer of a result that may have overflowed already.

Cast an operand instead.

```cpp
long long area(int width, int height) { return (long long)(width * height); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    options: &[LintOption::flag("CheckImplicitCasts", false, "Also report implicit conversions.")],
    ..Builtin::new("bugprone-misplaced-widening-cast", PAGE, || for_matches(cast_expr(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let ExprKind::Cast { style, .. } = tree[id].kind else { return None };
    (style != CastStyle::Implicit || context.options.flag("CheckImplicitCasts")).then_some(())?;
    let value = tree.bare(cast_source(tree, id)?);
    (matches!(tree.operator_name(value.into()), Some("+" | "-" | "*" | "<<" | "~"))
        && !tree.is_from_macro(id)
        && !tree.is_from_macro(value))
    .then_some(())?;
    (is_plain_integer(tree, tree[id].ty)
        && is_plain_integer(tree, tree[value].ty)
        && tree.ast.size_of(tree[id].ty) > tree.ast.size_of(tree[value].ty))
    .then_some(())?;
    if unary(tree, value, UnaryOperator::Minus)
        .or(unary(tree, value, UnaryOperator::Plus))
        .is_some()
    {
        return None;
    }
    let parent = holder(tree, id)?;
    let is_used = match tree.expr_of(parent) {
        Some(&ExprKind::Binary { operator, .. }) => {
            compares(operator) || operator == BinaryOperator::Assign
        }
        Some(kind) => matches!(
            kind,
            ExprKind::Call { .. }
                | ExprKind::MemberCall { .. }
                | ExprKind::OperatorCall { .. }
                | ExprKind::CompoundAssign { .. }
        ),
        None => matches!(tree.kind(parent), Kind::VarDecl | Kind::ReturnStmt),
    };
    (is_used && bits_needed(tree, value) > tree.ast.size_of(tree[value].ty)? * 8).then_some(())?;
    context.report(id, "the result is widened only after it may have overflowed");
    Some(())
}

fn bits_needed(tree: &Tree, id: ExprId) -> u64 {
    const UNBOUNDED: u64 = 1024;
    let width = tree.ast.size_of(bare_type(tree, id)).unwrap_or(0) * 8;
    let bits_of = |value: i128| u64::from(128 - value.unsigned_abs().leading_zeros());
    match binary(tree, id) {
        Some((BinaryOperator::Multiply, a, b)) => bits_needed(tree, a) + bits_needed(tree, b),
        Some((BinaryOperator::Add, a, b)) => bits_needed(tree, a).max(bits_needed(tree, b)) + 1,
        Some((BinaryOperator::Remainder, _, b)) => tree.ast.fold_integer(b).map_or(width, bits_of),
        Some((BinaryOperator::ShiftLeft, a, b)) => tree
            .ast
            .fold_integer(b)
            .map_or(UNBOUNDED, |by| bits_needed(tree, a) + by.clamp(0, 128) as u64),
        _ if unary(tree, id, UnaryOperator::Complement).is_some() => UNBOUNDED,
        _ => integer_literal_value(tree, id).map_or(width, |it| bits_of(it.into())),
    }
}
