use cvet_matchers::inspect::text::{comments, has_directive};

use crate::checks::prelude::*;

const PAGE: &str = "\
Finds the body of an `if`, an `else` or a loop that is not in braces.

A second statement that is added later then looks as if it belonged to it.

```c
if (error)
    goto fail;
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    options: &[LintOption::new(
        "ShortStatementLines",
        Form::Number,
        "0",
        "Accept a body that ends fewer than this many lines after its header.",
    )],
    ..Builtin::new("readability-braces-around-statements", PAGE, || {
        for_matches(any_of(&[if_stmt(&[]), stmt(&[has_body(anything())])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let bodies = match tree[id].kind {
        StmtKind::If { then, otherwise, .. } => {
            [Some(then), otherwise.filter(|&it| !matches!(tree[it].kind, StmtKind::If { .. }))]
        }
        _ => [tree.body(found.root()), None],
    };
    for body in
        bodies.into_iter().flatten().filter(|&it| !matches!(tree[it].kind, StmtKind::Compound(_)))
    {
        check_body(tree, tree[id].span.start, body, context);
    }
    Some(())
}

fn check_body(tree: &Tree, keyword: u32, body: StmtId, context: &mut LintContext) -> Option<()> {
    let span = tree[body].span;
    let header = span
        .start
        .checked_sub(1)
        .filter(|&it| !tree.is_macro_token(it) && !tree.is_macro_token(keyword))?;
    // The block that `if constexpr` discards is no longer in the tree.
    (tree.token_kind(span.start) != TokenKind::LBrace).then_some(())?;
    let range = tree.whole_expansions(span)?;
    if tree.line(span.end - 1).saturating_sub(tree.line(header))
        < context.options.number("ShortStatementLines")
    {
        return None;
    }
    let gap = tree.gap(header, span.start)?;
    let is_conditional = has_directive(tree.range_text(FileRange { end: range.end, ..gap }));
    let edits = (!is_conditional).then(|| {
        tree.insert_after(header, " {").and(closing_brace(tree, keyword, header, span, range))
    });
    context.report(FileRange { end: gap.start, ..gap }, "this body is not in braces").fix(
        Safe,
        "Add braces",
        edits,
    );
    Some(())
}

fn closing_brace(tree: &Tree, keyword: u32, header: u32, body: Span, range: FileRange) -> Edits {
    let (_, rest) = tree.rest_of_lines(range);
    let rest = rest.trim_end();
    let is_one_line = tree.line(header) == tree.source.sources.source(range.file).line(range.end);
    let is_closed = |comment: &str| {
        comment.starts_with("//") && !comment.ends_with('\\') || comment.ends_with("*/")
    };
    let only_comments = comments(rest)
        .filter(|it| is_closed(it))
        .fold(rest.to_owned(), |rest, it| rest.replacen(it, "", 1));
    if is_one_line || !only_comments.trim().is_empty() {
        return tree.insert_after(range, " }");
    }
    let continues = tree.token_kind(body.end) == TokenKind::KwElse
        && tree.token_kind(keyword) == TokenKind::KwIf
        && tree.token_kind(header) != TokenKind::KwElse
        || tree.token_kind(header) == TokenKind::KwDo;
    let gap = tree.gap(body.end - 1, body.end).map(|it| tree.range_text(it));
    if continues && !tree.is_macro_token(body.end) && gap.is_some_and(|it| it.trim() == rest.trim())
    {
        return tree.insert_before(body.end, "} ");
    }
    let line_end = FileRange { end: range.end + rest.len() as u32, ..range };
    let opener = if tree.token_kind(header) == TokenKind::KwElse { header } else { keyword };
    tree.insert_after(line_end, format!("\n{}}}", tree.indentation(opener)))
}
