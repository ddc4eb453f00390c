use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an exception object that is made as a statement of its own.

```cpp
if (n < 0) std::runtime_error(\"negative\");
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-throw-keyword-missing", PAGE, || {
        for_matches(any_of(&[cxx_temporary_object_expr(&[]), cxx_functional_cast_expr(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let class = tree.ast.record_of(tree[id].ty).filter(|_| is_discarded(tree, id))?;
    all_bases(tree, class)
        .into_iter()
        .chain([class])
        .any(|it| tree.decl_name(it).to_lowercase().contains("exception"))
        .then_some(())?;
    context.report(id, "this exception is made but not thrown");
    Some(())
}
