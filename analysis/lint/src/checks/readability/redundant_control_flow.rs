use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `return;` at the end of a function, and `continue;` at the end of a loop.

```c
void step(int *n) { ++*n; return; }
void skip(int n) { while (n--) { step(&n); continue; } }
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    ..Builtin::new("readability-redundant-control-flow", PAGE, || {
        for_matches(compound_stmt(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root();
    let (last, owner) = (*tree.statements(id.stmt()?).last()?, tree.parent(id)?);
    let is_needless = match tree[last].kind {
        StmtKind::Return(None) => tree.function(owner).is_some(),
        StmtKind::Continue => is_loop(tree, owner),
        _ => false,
    };
    (is_needless && !tree.is_from_macro(last)).then_some(())?;
    // In another configuration more may follow.
    let is_last = tree
        .gap(tree[last].span.end - 1, tree[last].span.end)
        .is_some_and(|it| !tree.range_text(it).contains('#'));
    context
        .report(last, format!("this '{}' has no effect", tree.spelling(tree[last].span.start)))
        .fix(safe_if(is_last), "Remove it", tree.remove(last));
    Some(())
}
