use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `using namespace`, except for the standard literals.

```cpp
using namespace std;
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("google-build-using-namespace", PAGE, || {
        for_matches(using_directive_decl(&[unless(is_implicit())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let DeclKind::UsingDirective(target) = tree[id].kind else { return None };
    let name = tree.full_name(target);
    if (tree[id].span.start..tree[id].span.end).any(|it| tree.spelling(it).ends_with("literals"))
        && name.starts_with("::std")
    {
        return None;
    }
    context.report(id, "this brings in every name of the namespace");
    Some(())
}
