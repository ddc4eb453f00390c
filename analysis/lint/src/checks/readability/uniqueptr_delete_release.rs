use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `delete pointer.release()` for a `std::unique_ptr`.

```cpp
void drop(std::unique_ptr<int> &value) { delete value.release(); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &[LintOption::flag(
        "PreferResetCall",
        false,
        "Write `reset()` rather than `= nullptr`.",
    )],
    ..Builtin::new("readability-uniqueptr-delete-release", PAGE, || {
        for_matches(cxx_delete_expr(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let ExprKind::Delete { operand, .. } = tree[id].kind else { return None };
    let call = tree.bare(operand);
    object_of(tree, call, &["release"])
        .filter(|_| is_called_on(tree, call, &["unique_ptr"]) && !tree.is_from_macro(id))?;
    is_std_class(
        tree,
        tree.type_arguments(tree.ast.record_of(tree.object_type(call)?)?).nth(1)?,
        &["default_delete"],
    )
    .then_some(())?;
    let text = match context.options.flag("PreferResetCall") || !is_discarded(tree, id) {
        true => access_text(tree, call).map(|it| format!("{it}reset()")),
        false => tree.object_text(call).map(|it| format!("{it} = nullptr")),
    };
    context.report(id, "the smart pointer can delete its object itself").fix(
        Safe,
        "Reset it",
        text.map(|it| tree.replace(id, it)),
    );
    Some(())
}
