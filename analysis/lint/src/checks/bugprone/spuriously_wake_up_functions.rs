use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a wait on a condition variable, without a predicate, that is under an `if` and in no loop.

The wait can end although the condition does not hold.

```cpp
if (!ready) changed.wait(lock);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    ..Builtin::new("bugprone-spuriously-wake-up-functions", PAGE, || {
        for_matches(
            any_of(&[
                method_call(&["wait", "wait_for", "wait_until"]),
                library_call(&["cnd_wait", "cnd_timedwait"]),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let name = callee_name(tree, id);
    let count = if name == "wait" { 1 } else { 2 };
    (name.starts_with("cnd_")
        || is_called_on(tree, id, &["condition_variable"]) && tree.arguments(id).len() == count)
        .then_some(())?;
    (surroundings(tree, id).any(|it| tree.kind(it) == Kind::IfStmt)
        && !surroundings(tree, id).any(|it| is_loop(tree, it)))
    .then_some(())?;
    context.report(id, format!("'{name}' can return early, so it belongs in a loop"));
    Some(())
}
