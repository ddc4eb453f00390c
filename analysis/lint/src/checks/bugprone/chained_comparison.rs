use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a comparison of the result of another, as in `a < b < c`.

That compares a truth value with `c`.

```c
int between(int low, int x, int high) { return low < x < high; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    options: &[LintOption::flag("IgnoreMacros", false, "Leave macros alone.")],
    ..Builtin::new("bugprone-chained-comparison", PAGE, || {
        for_matches(binary_operation(&[is_comparison_operator()]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let is_comparison = |it: ExprId| {
        let it = tree.ignore_implicit(it);
        !matches!(tree[it].kind, ExprKind::Paren(_))
            && operation(tree, it).is_some_and(|it| compares(it.0))
    };
    let (_, left, right) = operation(tree, id)?;
    [left, right]
        .into_iter()
        .any(|it| is_comparison(it) && tree[it].span != tree[id].span)
        .then_some(())?;
    if context.options.flag("IgnoreMacros") && tree.is_from_macro(id) {
        return None;
    }
    if user(tree, id).is_some_and(is_comparison)
        && !matches!(tree[tree.ignore_implicit(tree.dressed(id))].kind, ExprKind::Paren(_))
    {
        return None;
    }
    context.report(id, "the result of one comparison is compared again");
    Some(())
}
