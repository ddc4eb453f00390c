use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a cast of an integer to a pointer.

The optimiser no longer knows which object it points into.

```c
char *aligned(char *p) { return (char *)((unsigned long)p & ~7ul); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    ..Builtin::new("performance-no-int-to-ptr", PAGE, || {
        for_matches(cast_expr(&[has_cast_kind("CK_IntegralToPointer")]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    if matches!(tree[cast_source(tree, id)?].kind, ExprKind::IntegerLiteral(_)) {
        return None;
    }
    context.report(id, "an integer is cast to a pointer");
    Some(())
}
