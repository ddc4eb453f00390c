use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a loop over an unordered container of pointers, and a sort of pointers by their addresses.

The order changes from run to run.

```cpp
for (int *item : seen) all.push_back(item);
std::sort(all.begin(), all.end());
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-nondeterministic-pointer-iteration-order", PAGE, || {
        for_matches(
            any_of(&[
                cxx_for_range_stmt(&[]),
                library_call(&[
                    "sort",
                    "stable_sort",
                    "is_sorted",
                    "nth_element",
                    "partial_sort",
                    "partition",
                    "stable_partition",
                ]),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root();
    let holds_pointers = |ty| {
        tree.ast
            .record_of(ty)
            .and_then(|it| tree.type_arguments(it).next())
            .is_some_and(|it| tree.ast.is_pointer(it))
    };
    if let Some(range) = tree.range(id) {
        let unordered =
            ["unordered_set", "unordered_map", "unordered_multiset", "unordered_multimap"];
        (is_std_class(tree, tree[range].ty, &unordered)
            && holds_pointers(tree[range].ty)
            && tree.named(range).is_some())
        .then_some(())?;
        context.report(range, "the order of these pointers depends on their addresses");
    } else {
        let first = argument(tree, id.expr()?, 0)?;
        holds_pointers(bare_type(tree, object_of(tree, first, &["begin"])?)).then_some(())?;
        // A comparator may look at the objects.
        tree.arguments(id.expr()?)
            .iter()
            .all(|&it| tree[it].ty.same_unqualified(tree[first].ty))
            .then_some(())?;
        context.report(id, "this orders pointers by their addresses");
    }
    Some(())
}
