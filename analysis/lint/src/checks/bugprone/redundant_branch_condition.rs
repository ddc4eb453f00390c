use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an inner `if` that tests a variable which the outer one has just found true.

```cpp
if (ready) { if (ready && n > 0) poll(); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    ..Builtin::new("bugprone-redundant-branch-condition", PAGE, || for_matches(if_stmt(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let StmtKind::If { condition, then, .. } = tree[id].kind else { return None };
    let flags = tested(tree, condition.value, &[BinaryOperator::And]);
    for (flag, _) in flags {
        for inner in own_nodes(tree, then) {
            let Some(&StmtKind::If { condition: again, .. }) = tree.stmt_kind(inner) else {
                continue;
            };
            let Some((_, test)) =
                tested(tree, again.value, &[BinaryOperator::And, BinaryOperator::Or])
                    .into_iter()
                    .find(|it| it.0 == flag)
            else {
                continue;
            };
            let is_inside = |it: ExprId| {
                tree[id].span.contains(tree[it].span) && tree[it].span.start < tree[test].span.start
            };
            let in_loop =
                tree.ancestors(inner).take_while(|&it| it != id.into()).any(|it| is_loop(tree, it));
            let endangers = |&it: &ExprId| {
                may_change(tree, it)
                    && (in_loop
                        || is_inside(it)
                        || tree.enclosing_function(it) != tree.enclosing_function(id)
                        || user(tree, it).and_then(|it| tree.assigned_operand(it)).is_none())
            };
            if tree.references(flag).iter().any(endangers) {
                continue;
            }
            let rest = binary(tree, again.value)
                .filter(|it| it.0 == BinaryOperator::And)
                .map(|(_, a, b)| if tree.bare(a) == test { b } else { a });
            let edits = match rest {
                Some(rest) => Some(tree.rewrap(tree[again.value].span, tree[rest].span, "", "")),
                None => binary(tree, again.value).is_none().then(|| {
                    tree.replace(test, if tree.ast.language.is_c() { "1" } else { "true" })
                }),
            };
            context
                .report(
                    tree.span(inner).start,
                    format!("'{}' is known to be true here", tree.decl_name(flag)),
                )
                .fix(Safe, "Drop the test", edits);
        }
    }
    Some(())
}

/// The local flags that are the condition, or an operand of one of these operators at its top.
fn tested(tree: &Tree, condition: ExprId, operators: &[BinaryOperator]) -> Vec<(DeclId, ExprId)> {
    let parts = match binary(tree, condition) {
        Some((operator, a, b)) if operators.contains(&operator) => vec![a, b],
        _ => vec![condition],
    };
    let is_flag = |&it: &DeclId| {
        tree.ast.variable(it).is_some_and(|it| {
            it.duration == Duration::Automatic
                && tree.ast.is_integral(it.ty)
                && !it.ty.is_volatile()
        })
    };
    parts
        .into_iter()
        .filter_map(|it| Some((named_variable(tree, it).filter(is_flag)?, tree.bare(it))))
        .collect()
}
