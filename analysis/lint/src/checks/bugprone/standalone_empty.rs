use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a call of `empty` whose result is not used.

`clear` was probably meant.

```cpp
queue.empty();
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-standalone-empty", PAGE, || {
        for_matches(any_of(&[method_call(&["empty"]), library_call(&["empty"])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    (is_discarded(tree, id) && tree[id].ty.is_bool()).then_some(())?;
    let can_clear = tree
        .object_type(id)
        .filter(|it| !it.is_const())
        .and_then(|it| tree.ast.record_of(it))
        .is_some_and(|it| tree.methods_named(it, "clear").next().is_some());
    let edits = tree.method_token(id).filter(|_| can_clear).map(|it| tree.replace(it, "clear"));
    context.report(id, "the result of 'empty' is ignored").fix(Unsafe, "Call 'clear'", edits);
    Some(())
}
