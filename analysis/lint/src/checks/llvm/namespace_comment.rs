use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a namespace whose closing brace has no comment that names it.

```cpp
namespace io {
int port;
}  // the comment should say: namespace io
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    options: &[
        LintOption::new(
            "ShortNamespaceLines",
            Form::Number,
            "1",
            "Namespaces of at most this many lines need none.",
        ),
        LintOption::new(
            "SpacesBeforeComments",
            Form::Number,
            "1",
            "The blanks before a new comment.",
        ),
    ],
    ..Builtin::new("llvm-namespace-comment", PAGE, || for_matches(namespace_decl(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let (span, decl) = (tree[id].span, &tree[id]);
    let open = tree.find_token(span, TokenKind::LBrace)?;
    let close = tree.closing_token(open);
    if tree.is_macro_token(close)
        || tree.token_kind(decl.name_token.saturating_sub(1)) == TokenKind::ColonColon
    {
        return None;
    }
    (tree.line(close) - tree.line(span.start) + 1 > context.options.number("ShortNamespaceLines"))
        .then_some(())?;
    let name = if decl.name == DeclName::Anonymous {
        ""
    } else {
        tree.span_text(Span::new(decl.name_token, open))?
    };
    let last = if tree.token_kind(close + 1) == TokenKind::Semicolon { close + 1 } else { close };
    let end = tree.token_range(tree.token(last));
    let rest = tree.rest_of_lines(end).1.trim_end();
    let said = rest
        .trim_start()
        .strip_prefix("//")
        .or(rest.trim_start().strip_prefix("/*"))
        .map(|it| it.trim_end_matches("*/").trim().trim_end_matches('.'));
    let named = said.and_then(|it| {
        let words: Vec<_> = it
            .split_whitespace()
            .skip_while(|it| {
                matches!(&*it.to_lowercase(), "end" | "of" | "anonymous" | "unnamed" | "inline")
            })
            .collect();
        (words.first()?.eq_ignore_ascii_case("namespace") && words.len() <= 2)
            .then(|| words.get(1).copied().unwrap_or_default())
    });
    if named == Some(name) {
        return None;
    }
    let comment = format!(
        "{}// namespace {name}",
        " ".repeat(context.options.number("SpacesBeforeComments").min(80) as usize)
    );
    let edits = rest.is_empty().then(|| tree.insert_after(last, comment.trim_end()));
    context
        .report(close, "the end of this namespace has no comment that names it")
        .fix(Safe, "Add one", edits);
    Some(())
}
