use crate::checks::prelude::*;

const PAGE: &str = "\
Finds two adjacent literals in a list of strings, where few others are joined so.

A comma is probably missing. Parentheses, or indenting the second line, show that it is meant.

```c
const char *days[] = {\"Mon\", \"Tue\" \"Wed\", \"Thu\", \"Fri\", \"Sat\", \"Sun\"};
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    options: &[
        LintOption::new(
            "SizeThreshold",
            Form::Number,
            "5",
            "The fewest elements of a list that is looked at.",
        ),
        LintOption::new(
            "RatioThreshold",
            Form::Text,
            "0.2",
            "The greatest share of elements that may be joined.",
        ),
        LintOption::new(
            "MaxConcatenatedTokens",
            Form::Number,
            "5",
            "So many joined literals are meant.",
        ),
    ],
    ..Builtin::new("bugprone-suspicious-missing-comma", PAGE, || {
        for_matches(init_list_expr(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let ExprKind::InitList(list) = &tree[id].kind else { return None };
    (tree.ast.is_array(tree[id].ty)
        && list.elements.len() >= context.options.number("SizeThreshold") as usize)
        .then_some(())?;
    let joined = list
        .elements
        .iter()
        .map(|it| tree.ignore_implicit(it.1))
        .filter(|&it| tree.kind(it.into()) == Kind::StringLiteral && tree[it].span.len() > 1);
    let joined: Vec<_> = joined.collect();
    (joined.len() as f64
        <= context.options.text("RatioThreshold").parse::<f64>().ok()?
            * list.elements.len() as f64)
        .then_some(())?;
    let is_meant = |span: Span| {
        let is_continuation = |it: u32| {
            tree.line(it) == tree.line(it - 1) + 1 && column(tree, it) > column(tree, span.start)
        };
        span.len() >= context.options.number("MaxConcatenatedTokens")
            || tree.has_macro_token(span)
            || (span.start + 1..span.end).all(is_continuation)
    };
    let suspect = joined.into_iter().find(|&it| !is_meant(tree[it].span))?;
    context.report(suspect, "these literals are joined; a comma may be missing");
    Some(())
}
