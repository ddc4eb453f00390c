use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a use of a C function that has a safer replacement.

```c
rewind(file);
strcpy(to, \"a\");
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    options: &[
        LintOption::flag(
            "ReportDefaultFunctions",
            true,
            "Report `gets`, `asctime`, `rewind` and `setbuf`.",
        ),
        LintOption::flag(
            "ReportMoreUnsafeFunctions",
            true,
            "Also report `bcmp`, `bcopy`, `bzero`, `getpw` and `vfork`.",
        ),
        LintOption::new(
            "CustomFunctions",
            Form::Text,
            "",
            "More of them, each as `pattern,replacement`.",
        ),
    ],
    ..Builtin::new("bugprone-unsafe-functions", PAGE, || {
        for_matches(decl_ref_expr(&[to(function_decl(&[]))]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let function = tree.named(id)?;
    let name = tree.decl_name(function);
    let (replacement, option) = match &*name {
        "gets" => ("fgets", "ReportDefaultFunctions"),
        "asctime" | "asctime_r" => ("strftime", "ReportDefaultFunctions"),
        "rewind" => ("fseek", "ReportDefaultFunctions"),
        "setbuf" => ("setvbuf", "ReportDefaultFunctions"),
        "bcmp" => ("memcmp", "ReportMoreUnsafeFunctions"),
        "bcopy" => ("memmove", "ReportMoreUnsafeFunctions"),
        "bzero" => ("memset", "ReportMoreUnsafeFunctions"),
        "getpw" => ("getpwuid", "ReportMoreUnsafeFunctions"),
        "vfork" => ("posix_spawn", "ReportMoreUnsafeFunctions"),
        _ => ("", ""),
    };
    let is_listed = !option.is_empty()
        && context.options.flag("ReportDefaultFunctions")
        && context.options.flag(option)
        && tree[function].parent == Some(tree.ast.root);
    let custom = || {
        let mut entries = context
            .options
            .list("CustomFunctions")
            .into_iter()
            .map(|it| it.split(',').map(str::trim));
        entries.find_map(|mut parts| {
            let pattern = regex::Regex::new(parts.next()?).ok()?;
            (pattern.is_match(&name) || pattern.is_match(&tree.full_name(function)))
                .then(|| parts.next().unwrap_or_default())
        })
    };
    let message = match is_listed.then_some(replacement).or_else(custom)? {
        "" => format!("'{name}' is not to be used"),
        replacement => format!("'{replacement}' is safer than '{name}'"),
    };
    context.report(id, message);
    Some(())
}
