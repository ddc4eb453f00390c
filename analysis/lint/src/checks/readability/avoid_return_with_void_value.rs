use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `return` with a value of type `void`.

```cpp
void f(int n) { if (n) return stop(); stop(); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[
        LintOption::flag("IgnoreMacros", true, "Leave macros alone."),
        LintOption::flag(
            "StrictMode",
            true,
            "Also report one that is the only statement of a branch.",
        ),
    ],
    ..Builtin::new("readability-avoid-return-with-void-value", PAGE, || {
        for_matches(return_stmt(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let StmtKind::Return(Some(value)) = tree[id].kind else { return None };
    let is_in_block = tree.kind(tree.parent(id)?) == Kind::CompoundStmt;
    (tree[value].ty.is_void()
        && (is_in_block || context.options.flag("StrictMode"))
        && !(tree.is_from_macro(id) && context.options.flag("IgnoreMacros")))
    .then_some(())?;
    let (before, after) = if is_in_block { ("", "; return;") } else { ("{ ", "; return; }") };
    context.report(id, "this returns a value of type 'void'").fix(
        Safe,
        "Return after it",
        tree.rewrap(tree[id].span, tree[value].span, before, after),
    );
    Some(())
}
