use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a conditional operator within another.

```c
int sign(int n) { return n < 0 ? -1 : n > 0 ? 1 : 0; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    ..Builtin::new("readability-avoid-nested-conditional-operator", PAGE, || {
        for_matches(conditional_operator(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let outer =
        user(tree, id).filter(|&it| matches!(tree[it].kind, ExprKind::Conditional { .. }))?;
    if tree.is_from_macro(id) || tree.is_from_macro(outer) {
        return None;
    }
    context.report(id, "this conditional operator is nested in another");
    Some(())
}
