use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a namespace alias in a source file that is never used.

```cpp
namespace net = network;
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("misc-unused-alias-decls", PAGE, || {
        for_matches(namespace_alias_decl(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    crate::checks::shared::report_if_never_named(tree, id, context);
    Some(())
}
