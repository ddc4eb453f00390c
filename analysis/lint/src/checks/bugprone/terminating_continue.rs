use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `continue` in a `do` loop whose condition is false.

It leaves the loop, and does not start it or an outer one again.

```c
do { if (n) continue; n++; } while (0);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    sees_instantiations: true,
    ..Builtin::new("bugprone-terminating-continue", PAGE, || for_matches(continue_stmt(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let around = surroundings(tree, id)
        .find(|&it| is_loop(tree, it) || tree.kind(it) == Kind::SwitchStmt)?;
    let Some(&StmtKind::Do { condition, .. }) = tree.stmt_kind(around) else { return None };
    matches!(
        tree[tree.bare(condition)].kind,
        ExprKind::IntegerLiteral(0) | ExprKind::BoolLiteral(false) | ExprKind::NullLiteral
    )
    .then_some(())?;
    let token = tree[id].span.start;
    context.report(token, "this 'continue' ends its loop").fix(
        Safe,
        "Write 'break'",
        tree.replace(token, "break"),
    );
    Some(())
}
