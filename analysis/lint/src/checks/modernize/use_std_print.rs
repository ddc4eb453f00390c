use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `printf` and `fprintf` whose result is not used, for which C++23 has `std::print`.

With another replacement it also runs before C++23. There is a fix if each conversion is a plain
`%d`, `%u`, `%s` or `%c` of a matching type.

```cpp
void show(const char *name, int n) { std::printf(\"%s: %d%%\\n\", name, n); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    options: &[
        LintOption::new(
            "ReplacementPrintFunction",
            Form::Text,
            "std::print",
            "What to call instead.",
        ),
        LintOption::new("PrintHeader", Form::Text, "<print>", "Its header."),
    ],
    ..Builtin::new("modernize-use-std-print", PAGE, || {
        for_matches(library_call(&["printf", "fprintf"]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let function = context.options.text("ReplacementPrintFunction").to_owned();
    ((tree.ast.language.at_least(Standard::Cxx23) || function != "std::print")
        && is_discarded(tree, id))
    .then_some(())?;
    let index = usize::from(callee_name(tree, id) == "fprintf");
    let (ExprKind::Call { callee, .. }, literal) = (&tree[id].kind, argument(tree, id, index)?)
    else {
        return None;
    };
    literal_bytes(tree, literal)?;
    let header = include_header(tree, tree[id].span.start, context.options.text("PrintHeader"));
    let edits = crate::checks::shared::braced_format(tree, id, index).map(|format| {
        tree.replace(*callee, &function).and(tree.replace(literal, format)).and(header)
    });
    context.report(id, format!("'{function}' can print this")).fix(Unsafe, "Call it", edits);
    Some(())
}
