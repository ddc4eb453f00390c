use crate::checks::prelude::*;

const PAGE: &str = "\
Finds the definition of a function with `...`, whose arguments are not checked.

A parameter pack keeps their types.

```cpp
void trace(const char *format, ...) {}
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("modernize-avoid-variadic-functions", PAGE, || {
        for_matches(function_decl(&[is_variadic(), is_definition(), unless(is_extern_c())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    context.report(tree[id].name_token, "the arguments of this function have no types");
    Some(())
}
