use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a destructor that may throw without saying so, because that of a member or base may.

```cpp
struct Holder { ~Holder() {} Risky part; };
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    ..Builtin::new("performance-noexcept-destructor", PAGE, || {
        for_matches(cxx_destructor_decl(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    crate::checks::shared::ask_for_noexcept(tree, id, "destructor", context);
    Some(())
}
