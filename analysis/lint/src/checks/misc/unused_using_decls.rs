use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `using` declaration in a source file whose name is never used.

```cpp
using io::File;
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("misc-unused-using-decls", PAGE, || for_matches(using_decl(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    (is_at_namespace_scope(tree, id) && tree[id].name.identifier().is_some()).then_some(())?;
    crate::checks::shared::report_if_never_named(tree, id, context);
    Some(())
}
