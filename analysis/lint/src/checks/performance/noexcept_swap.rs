use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `swap` that is not `noexcept`.

Code that must not throw cannot use it.

```cpp
struct Buffer { void swap(Buffer &other); };
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    ..Builtin::new("performance-noexcept-swap", PAGE, || {
        for_matches(function_decl(&[has_any_name(&["swap", "iter_swap"])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let types: Vec<_> = parameters(tree, id)
        .iter()
        .map(|&it| tree.ast.referee(tree.ast.type_of(it)).filter(|it| !it.is_const()))
        .collect::<Option<_>>()?;
    let own = tree.ast.parent_record(id).map(|it| tree.ast.type_of(it));
    (matches!(types[..], [other] if Some(other) == own)
        || matches!(types[..], [a, b] if a == b && own.is_none()))
    .then_some(())?;
    crate::checks::shared::ask_for_noexcept(tree, id, "swap", context);
    Some(())
}
