use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `using` at the global scope of a header, which reaches every file that includes it.

```cpp
using io::File;
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("google-global-names-in-headers", PAGE, || {
        for_matches(any_of(&[using_decl(&[]), using_directive_decl(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let token = tree[id].span.start;
    (!tree[id].is_implicit
        && tree.parent(id) == Some(tree.root())
        && !tree.is_macro_token(token)
        && (is_in_header(tree, token) || !is_in_main_file(tree, token)))
    .then_some(())?;
    context.report(id, "this header adds names to the global namespace");
    Some(())
}
