use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `for` loop that counts with a floating variable.

Rounding decides how often it runs.

```c
for (double x = 0; x <= 1; x += 0.1) plot(x);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    ..Builtin::new("bugprone-float-loop-counter", PAGE, || for_matches(for_stmt(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let StmtKind::For { step: Some(step), condition: Some(condition), .. } = tree[id].kind else {
        return None;
    };
    let counter = tree
        .expressions(step)
        .filter_map(|it| named_variable(tree, tree.assigned_operand(it)?))
        .find(|&it| tree.ast.is_floating(tree.ast.type_of(it)))?;
    tree.expressions(condition.value).any(|it| tree.named(it) == Some(counter)).then_some(())?;
    context.report(
        step,
        format!("the loop counts with '{}', which is a floating value", tree.decl_name(counter)),
    );
    Some(())
}
