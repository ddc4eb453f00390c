use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `atoi` and its like, and `scanf` formats that read numbers.

They do not tell a malformed or overlarge number. `strtol` and `strtod` do.

```c
*n = atoi(text);
sscanf(text, \"%d\", n);
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    ..Builtin::new("bugprone-unchecked-string-to-number-conversion", PAGE, || {
        for_matches(
            library_call(&[
                "atoi", "atol", "atoll", "atof", "scanf", "sscanf", "fscanf", "vscanf", "vsscanf",
                "vfscanf",
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let name = callee_name(tree, id);
    if name.ends_with("scanf") {
        let format = literal_bytes(
            tree,
            argument(tree, id, usize::from(!matches!(&*name, "scanf" | "vscanf")))?,
        )?;
        let format = String::from_utf8_lossy(format).replace("%%", "");
        let reads_number = |rest: &str| {
            let conversion =
                rest.trim_start_matches(|it: char| it.is_ascii_digit() || "hljztL".contains(it));
            conversion.starts_with(|it| "diouxXaAeEfFgG".contains(it))
        };
        format.split('%').skip(1).any(reads_number).then_some(())?;
    }
    context.report(id, format!("'{name}' does not report a number that it cannot convert"));
    Some(())
}
