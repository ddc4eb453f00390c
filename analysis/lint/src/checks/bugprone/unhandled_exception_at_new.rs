use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `new` in a `noexcept` function that does not handle `std::bad_alloc`.

```cpp
int *make() noexcept { return new int; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("bugprone-unhandled-exception-at-new", PAGE, || {
        for_matches(cxx_new_expr(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let function = tree.enclosing_function(id)?;
    (is_throwing_new(tree, id)
        && must_not_throw(tree, function)
        && !surroundings(tree, id).any(|it| catches_allocation_failure(tree, it)))
    .then_some(())?;
    context.report(id, "if this allocation fails, the program ends");
    Some(())
}
