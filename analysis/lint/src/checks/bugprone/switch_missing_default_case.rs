use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `switch` on something other than an enum that has no `default`.

```cpp
switch (n) { case 1: break; }
```
";

pub(crate) const LINT: Builtin = Builtin::new("bugprone-switch-missing-default-case", PAGE, || {
    for_matches(switch_stmt(&[]), check)
});

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    if tree.ast.enum_of(bare_type(tree, tree.condition(id.into())?)).is_some() {
        return None;
    }
    let is_own_default = |it: Node| {
        tree.kind(it) == Kind::DefaultStmt
            && tree.ancestors(it).find(|&it| tree.kind(it) == Kind::SwitchStmt) == Some(id.into())
    };
    if tree.subtree(id).any(is_own_default) {
        return None;
    }
    context.report(tree[id].span.start, "this 'switch' has no 'default'");
    Some(())
}
