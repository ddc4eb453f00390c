use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `#if 0`, `#if 1` and other conditions without a name in them.

```c
#if 0
#endif
```
";

pub(crate) const LINT: Builtin =
    Builtin::new("readability-avoid-unconditional-preprocessor-if", PAGE, || for_unit(check));

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    for directive in directives(tree).filter(|it| it.name() == "if") {
        let is_name = |text: &str| {
            text.starts_with(|it: char| it.is_alphabetic() || it == '_')
                && !matches!(text, "true" | "false")
        };
        if !directive.pieces[1..].iter().any(|it| is_name(&it.1)) {
            context.report(directive.range, "this condition never changes");
        }
    }
    Some(())
}
