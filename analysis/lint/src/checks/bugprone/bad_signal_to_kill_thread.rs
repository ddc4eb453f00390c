use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `pthread_kill` with `SIGTERM`.

Unless it is handled, that signal ends the whole process.

```c
void stop(pthread_t thread) { pthread_kill(thread, SIGTERM); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    ..Builtin::new("bugprone-bad-signal-to-kill-thread", PAGE, || {
        for_matches(library_call(&["pthread_kill"]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    const SIGTERM: u64 = 15;
    (integer_literal_value(tree, argument(tree, id, 1)?) == Some(SIGTERM)).then_some(())?;
    context.report(id, "SIGTERM ends the whole process, and not just the thread");
    Some(())
}
