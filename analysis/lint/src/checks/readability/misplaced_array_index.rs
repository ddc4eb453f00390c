use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `index[array]`.

```c
int second(int *all) { return 1[all]; }
```
";

pub(crate) const LINT: Builtin = Builtin::new("readability-misplaced-array-index", PAGE, || {
    for_matches(array_subscript_expr(&[]), check)
});

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (array, index) = tree.operands(id)?;
    (tree[index].span.start < tree[array].span.start).then_some(())?;
    let edits = tree
        .operand_text(array, Precedence::Postfix)
        .zip(tree.text(index))
        .map(|(a, i)| tree.replace(index, a).and(tree.replace(array, i)));
    context.report(id, "the index stands before the array").fix(Safe, "Swap them", edits);
    Some(())
}
