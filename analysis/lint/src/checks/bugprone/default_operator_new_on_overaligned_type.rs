use crate::checks::prelude::*;

const PAGE: &str = "\
Finds the default `new` of a type that needs more alignment than it gives, before C++17.

```cpp
Line *line() { return new Line; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("bugprone-default-operator-new-on-overaligned-type", PAGE, || {
        for_matches(cxx_new_expr(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let new = tree
        .new_expression(id)
        .filter(|it| it.placement.is_empty() && !tree.ast.language.at_least(Standard::Cxx17))?;
    if new.allocator.is_some_and(|it| tree.ast.parent_record(it).is_some()) {
        return None;
    }
    let (needed, given) =
        (tree.ast.align_of(new.allocated)?, 2 * tree.ast.size_of(tree.ast.size_type())?);
    (needed > given).then_some(())?;
    context.report(id, format!("the type needs an alignment of {needed}, and 'new' gives {given}"));
    Some(())
}
