use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an `#include` of a source file.

Its definitions are then compiled twice, unless the build leaves it out.

```c
#include \"parser.c\"
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[LintOption::new(
        "IgnoredRegex",
        Form::Patterns,
        "",
        "The names that may be included.",
    )],
    ..Builtin::new("bugprone-suspicious-include", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    for (directive, name) in includes(tree) {
        let name = name.trim_matches(['"', '<', '>']);
        if [".c", ".cc", ".cpp", ".cxx"].iter().any(|it| name.ends_with(it))
            && !context.options.matches("IgnoredRegex", name)
        {
            context.report(operand_range(directive), format!("'{name}' is a source file"));
        }
    }
    Some(())
}
