use crate::checks::prelude::*;

const PAGE: &str = "\
Finds two `new` in one expression whose order is open, within a `try` that handles their failure.

If the second throws, the first has leaked.

```cpp
try { link(new int, new int); } catch (...) {}
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-multiple-new-in-one-expression", PAGE, || {
        for_matches(any_of(&[invocation(&[]), binary_operator(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    if binary(tree, id).is_some_and(|it| {
        matches!(it.0, BinaryOperator::And | BinaryOperator::Or | BinaryOperator::Comma)
    }) {
        return None;
    }
    let parts = tree.operands(id).map_or_else(|| tree.arguments(id).to_vec(), |(a, b)| vec![a, b]);
    (parts.len() > 1 && surroundings(tree, id).any(|it| catches_allocation_failure(tree, it)))
        .then_some(())?;
    let mut allocations = parts
        .into_iter()
        .filter_map(|it| tree.expressions(it).find(|&it| is_throwing_new(tree, it)));
    let (first, second) = (allocations.next()?, allocations.next()?);
    context
        .report(first, "this memory leaks if the other allocation throws")
        .note(second, "the other allocation");
    Some(())
}
