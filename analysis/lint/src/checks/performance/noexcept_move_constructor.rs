use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a move constructor or move assignment that is not `noexcept`.

A vector that grows then copies its elements.

```cpp
struct Buffer { Buffer(Buffer &&other); };
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    ..Builtin::new("performance-noexcept-move-constructor", PAGE, || {
        for_matches(
            any_of(&[
                cxx_constructor_decl(&[is_move_constructor()]),
                cxx_method_decl(&[is_move_assignment_operator()]),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    crate::checks::shared::ask_for_noexcept(tree, id, "move", context);
    Some(())
}
