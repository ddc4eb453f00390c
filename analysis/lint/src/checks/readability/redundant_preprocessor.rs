use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a conditional directive within another that tests the same.

```c
#ifdef DEBUG
#ifdef DEBUG
#endif
#endif
```
";

pub(crate) const LINT: Builtin =
    Builtin::new("readability-redundant-preprocessor", PAGE, || for_unit(check));

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    let mut open: Vec<(FileId, bool, String, bool)> = Vec::new();
    for directive in Unseen::of(tree).directives.iter().filter(|it| it.range.file == FileId::MAIN) {
        let name = directive.name();
        if name.starts_with("if") {
            let test = (directive.range.file, name == "if", directive.operands(), true);
            if directive.is_active && open.contains(&test) {
                context.report(directive.range, "a directive around this one tests the same");
            }
            open.push(test);
        } else if name == "endif" {
            open.pop();
        } else if matches!(name, "define" | "undef") {
            let changed = directive.pieces.get(1).map_or("", |it| &it.1);
            open.iter_mut().filter(|it| it.2 == changed).for_each(|it| it.3 = false);
        }
    }
    Some(())
}
