use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a pointer to a pointer that is implicitly converted to or from `void *`.

One level of indirection is easily lost there.

```cpp
release(names);
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[LintOption::flag("EnableInC", true, "Also report in C.")],
    ..Builtin::new("bugprone-multi-level-implicit-pointer-conversion", PAGE, || {
        for_matches(implicit_cast_expr(&[has_cast_kind("CK_BitCast")]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let ExprKind::Cast { operand, .. } = tree[id].kind else { return None };
    let levels =
        |ty| std::iter::successors(tree.ast.pointee(ty), |&it| tree.ast.pointee(it)).count();
    let (from, to) = (levels(tree[operand].ty), levels(tree[id].ty));
    (from != to
        && from.min(to) > 0
        && (tree.ast.language.is_cxx() || context.options.flag("EnableInC")))
    .then_some(())?;
    if tree.parent(id).is_some_and(|it| matches!(tree.expr_of(it), Some(ExprKind::Cast { style, .. }) if *style != CastStyle::Implicit)) { return None; }
    context.report(
        id,
        format!(
            "'{}' is implicitly converted to '{}'",
            tree.ast.type_name(tree[operand].ty),
            tree.ast.type_name(tree[id].ty)
        ),
    );
    Some(())
}
