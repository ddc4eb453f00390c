use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a file that is included twice, with no macro defined or undefined in between.

```c
#include <stddef.h>
#include <stddef.h>
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[LintOption::new(
        "IgnoredFilesList",
        Form::Patterns,
        "",
        "The files that are meant to be included again.",
    )],
    ..Builtin::new("readability-duplicate-include", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    let mut seen = Vec::new();
    for directive in directives(tree) {
        let key = (directive.range.file, directive.operands());
        match directive.name() {
            "define" | "undef" => seen.clear(),
            "include"
                if seen.contains(&key)
                    && !context
                        .options
                        .matches("IgnoredFilesList", key.1.trim_matches(['"', '<', '>'])) =>
            {
                // A file without a guard is read again, and the first may be under a condition.
                context.report(directive.range, "this file is included already").fix(
                    Unsafe,
                    "Remove the line",
                    tree.remove(directive.range),
                );
            }
            "include" => seen.push(key),
            _ => {}
        }
    }
    Some(())
}
