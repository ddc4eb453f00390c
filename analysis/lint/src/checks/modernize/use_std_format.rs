use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a call of a function like `absl::StrFormat`, for which C++20 has `std::format`.

There is a fix if each conversion is a plain `%d`, `%u`, `%s` or `%c` of a matching type.

```cpp
int label(int n) { return absl::StrFormat(\"item %d {x}\", n); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx20),
    options: &[
        LintOption::new(
            "StrFormatLikeFunctions",
            Form::Patterns,
            "absl::StrFormat",
            "The functions that format a string.",
        ),
        LintOption::new(
            "ReplacementFormatFunction",
            Form::Text,
            "std::format",
            "What to call instead.",
        ),
        LintOption::new("FormatHeader", Form::Text, "<format>", "Its header."),
    ],
    ..Builtin::new("modernize-use-std-format", PAGE, || {
        for_matches(call_expr(&[has_argument(0, string_literal(&[]))]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    context
        .options
        .is_listed(tree, "StrFormatLikeFunctions", tree.ast.direct_callee(id)?)
        .then_some(())?;
    let function = context.options.text("ReplacementFormatFunction").to_owned();
    let edits = crate::checks::shared::braced_format(tree, id, 0).and_then(|format| {
        let ExprKind::Call { callee, .. } = tree[id].kind else { return None };
        Some(
            tree.replace(callee, &function).and(tree.replace(argument(tree, id, 0)?, format)).and(
                include_header(tree, tree[id].span.start, context.options.text("FormatHeader")),
            ),
        )
    });
    context.report(id, format!("'{function}' can format this")).fix(Unsafe, "Call it", edits);
    Some(())
}
