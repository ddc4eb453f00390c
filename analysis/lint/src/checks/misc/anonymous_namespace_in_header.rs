use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an unnamed namespace in a header.

Each file that includes it gets its own copy of everything there.

```cpp
namespace { int counter; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("misc-anonymous-namespace-in-header", PAGE, || {
        for_matches(namespace_decl(&[is_anonymous()]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    is_in_header(tree, tree[id].span.start).then_some(())?;
    context.report(tree[id].span.start, "an unnamed namespace in a header");
    Some(())
}
