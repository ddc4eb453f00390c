use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `for` loop whose counter has a narrower type than its bound.

The counter wraps around before it reaches a large bound, so the loop never ends. Unlike
clang-tidy, cvet leaves alone every bound that is a constant expression.

```c
for (short i = 0; i < length; i++)  // length is a size_t
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    options: &[LintOption::new(
        "MagnitudeBitsUpperLimit",
        Form::Number,
        "16",
        "Counters with more value bits are not reported.",
    )],
    ..Builtin::new("bugprone-too-small-loop-variable", PAGE, || {
        let comparison =
            binary_operator(&[has_any_operator_name(&["<", "<=", ">", ">="])]).bind("comparison");
        let condition = has_condition(ignoring_paren_imp_casts(comparison));
        for_matches(for_stmt(&[condition, has_increment(has_type(is_integer()))]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let comparison = found.get("comparison")?;
    let (left, right) = tree.operands(comparison.expr()?)?;
    let (left, right) = (tree.bare(left), tree.bare(right));
    let (counter, bound) = if tree.operator_name(comparison)?.starts_with('<') {
        (left, right)
    } else {
        (right, left)
    };
    let StmtKind::For { step: Some(step), .. } = *tree.stmt_kind(found.root())? else {
        return None;
    };
    let is_counted = tree
        .expressions(step)
        .filter_map(|it| tree.assigned_operand(it))
        .any(|it| tree.same_expression(it, counter));
    if !is_counted || is_fixed(tree, bound) {
        return None;
    }
    let bits = value_bits(tree, counter)?;
    if bits <= context.options.number("MagnitudeBitsUpperLimit") && bits < bound_bits(tree, bound)?
    {
        let [counter_type, bound_type] = [counter, bound].map(|it| tree.ast.type_name(tree[it].ty));
        context.report(
            counter,
            format!(
                "a counter of type '{counter_type}' cannot reach every bound of type '{bound_type}'"
            ),
        );
    }
    Some(())
}

fn is_fixed(tree: &Tree, id: ExprId) -> bool {
    tree.ast.enum_of(tree[id].ty).is_some() || tree.ast.fold_integer(id).is_some()
}

fn value_bits(tree: &Tree, id: ExprId) -> Option<u32> {
    let kind = tree.ast.int_kind(tree[id].ty)?;
    let field_width = tree.declaration(id.into()).and_then(|it| tree.ast.field(it)?.bit_width);
    field_width.unwrap_or(tree.ast.int_width(kind)).checked_sub(tree.ast.is_signed(kind).into())
}

/// Promotion makes `length - 1` an `int`, so the operands' own types count.
fn bound_bits(tree: &Tree, id: ExprId) -> Option<u32> {
    let ExprKind::Binary { left, right, .. } = tree[id].kind else { return value_bits(tree, id) };
    let varying =
        [left, right].map(|it| tree.bare(it)).into_iter().filter(|&it| !is_fixed(tree, it));
    varying.filter_map(|it| value_bits(tree, it)).max()
}
