use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `strlen(text + 1)` as the size of an allocation, where `strlen(text) + 1` was meant.

The block is two bytes too small. Further parentheses around the sum show that it is meant.

```c
*copy = malloc(strlen(name + 1));
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    ..Builtin::new("bugprone-misplaced-operator-in-strlen-in-alloc", PAGE, || {
        for_matches(
            any_of(&[
                library_call(&["malloc", "alloca", "calloc", "realloc"]),
                cxx_new_expr(&[is_array()]),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let size = match tree.new_expression(id) {
        Some(new) => new.array_length?,
        None => argument(tree, id, matches!(&*callee_name(tree, id), "calloc" | "realloc").into())?,
    };
    if binary(tree, size).is_some_and(|it| {
        it.0 == BinaryOperator::Add && integer_literal_value(tree, it.2) == Some(1)
    }) {
        return None;
    }
    let (call, sum) =
        tree.expressions(size).find_map(|it| Some((tree.bare(it), measured_string(tree, it)?)))?;
    let ExprKind::Binary { operator: BinaryOperator::Add, left, right, .. } =
        tree[tree.ignore_implicit(sum)].kind
    else {
        return None;
    };
    (integer_literal_value(tree, right) == Some(1)).then_some(())?;
    let (before, after) = if call == tree.bare(size) { ("", " + 1") } else { ("(", " + 1)") };
    let edits = tree
        .rewrap(tree[sum].span, tree[left].span, "", "")
        .and(tree.insert_before(call, before))
        .and(tree.insert_after(call, after));
    context.report(id, "1 is added to the string rather than to its length").fix(
        Unsafe,
        "Add it to the length",
        edits,
    );
    Some(())
}
