use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a call of `system` or `popen`.

They hand text to a shell, which gives meaning to whatever gets into it.

```c
system(command);
```
";

pub(crate) const LINT: Builtin = Builtin::new("bugprone-command-processor", PAGE, || {
    for_matches(library_call(&["system", "popen", "_popen"]), check)
});

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    if tree.is_null_pointer(argument(tree, id, 0)?) {
        return None;
    }
    context.report(id, format!("'{}' runs a shell", callee_name(tree, id)));
    Some(())
}
