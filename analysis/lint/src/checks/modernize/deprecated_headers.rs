use crate::checks::prelude::*;

const PAGE: &str = "\
Finds the C name of a standard header, such as `<stdio.h>`, in C++.

The fix is unsafe, since `<cstdio>` need not declare the global names.

```cpp
#include <stdio.h>
#include <stdbool.h>
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    options: &[LintOption::flag(
        "CheckHeaderFile",
        false,
        "Also look at the headers, which C may share.",
    )],
    ..Builtin::new("modernize-deprecated-headers", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    const RENAMED: &str =
        "assert ctype errno fenv float inttypes limits locale math setjmp signal stdarg stddef
    stdint stdio stdlib string time uchar wchar wctype";
    for (directive, header) in includes(tree) {
        if directive.range.file != FileId::MAIN && !context.options.flag("CheckHeaderFile") {
            continue;
        }
        let Some(name) = header.trim_matches(['<', '>', '"']).strip_suffix(".h") else { continue };
        let place = operand_range(directive);
        if matches!(name, "stdalign" | "stdbool" | "iso646") {
            context.report(place, format!("'{name}.h' has no effect in C++")).fix(
                Safe,
                "Remove it",
                tree.remove(directive.range),
            );
        } else if RENAMED.split_whitespace().any(|it| it == name) {
            context.report(place, format!("C++ has 'c{name}' for '{name}.h'")).fix(
                Unsafe,
                "Include that",
                tree.replace(place, format!("<c{name}>")),
            );
        }
    }
    Some(())
}
