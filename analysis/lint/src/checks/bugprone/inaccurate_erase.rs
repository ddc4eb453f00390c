use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `erase` with only the iterator that `std::remove` or `std::unique` returned.

That erases one element, and not the whole tail.

```cpp
all.erase(std::remove(all.begin(), all.end(), 0));
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("bugprone-inaccurate-erase", PAGE, || {
        for_matches(cxx_member_call_expr(&[argument_count_is(1), method_call(&["erase"])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let removal = tree.written(argument(tree, id, 0)?);
    (calls_library(tree, removal, &["remove", "remove_if", "unique"])
        && is_std(tree, tree.ast.record_of(tree.object_type(id)?)?))
    .then_some(())?;
    let end = argument(tree, removal, 1)
        .filter(|&it| object_of(tree, it, &["end"]).is_some())
        .and_then(|it| tree.text(it));
    context.report(id, "this erases at most one element").fix(
        Unsafe,
        "Erase up to the end",
        end.map(|end| tree.insert_after(removal, format!(", {end}"))),
    );
    Some(())
}
