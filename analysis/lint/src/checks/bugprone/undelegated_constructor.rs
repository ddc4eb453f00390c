use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a constructor that makes a temporary of its own class or of a base, as if to delegate.

```cpp
Point() { Point(0, 0); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: |language| language.at_least(Standard::Cxx11),
    ..Builtin::new("bugprone-undelegated-constructor", PAGE, || {
        for_matches(any_of(&[cxx_temporary_object_expr(&[]), cxx_functional_cast_expr(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (made, function) = (tree.ast.record_of(tree[id].ty)?, tree.enclosing_function(id)?);
    (tree[function].name == DeclName::Constructor && is_discarded(tree, id)).then_some(())?;
    let class = tree.ast.parent_record(function)?;
    (made == class || tree.ast.is_derived_from(class, made)).then_some(())?;
    context.report(id, "this makes a temporary, and does not delegate");
    Some(())
}
