use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an array from `new[]` in a `std::shared_ptr` to a single object.

It is released with `delete`, and not `delete[]`.

```cpp
std::shared_ptr<int> counts(new int[8]);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: |language| language.at_least(Standard::Cxx11),
    ..Builtin::new("bugprone-shared-ptr-array-mismatch", PAGE, || {
        for_matches(
            cxx_construct_expr(&[
                argument_count_is(1),
                has_argument(0, cxx_new_expr(&[is_array()])),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    crate::checks::shared::array_in_single_owner(tree, id, "shared_ptr", context);
    Some(())
}
