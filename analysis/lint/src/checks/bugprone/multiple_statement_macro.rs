use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a macro of several statements as the body of an `if` or a loop without braces.

Only the first of them belongs to that body.

```c
#define STEP(a, b) (a)++; (b)++
if (is_moving) STEP(x, y);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    sees_instantiations: true,
    ..Builtin::new("bugprone-multiple-statement-macro", PAGE, || {
        for_matches(
            any_of(&[if_stmt(&[]), while_stmt(&[]), for_stmt(&[]), cxx_for_range_stmt(&[])]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let body = match tree[id].kind {
        StmtKind::If { then, otherwise, .. } => otherwise.unwrap_or(then),
        _ => tree.body(id.into())?,
    };
    let span = tree[body].span;
    if tree.kind(body.into()) == Kind::CompoundStmt || !tree.is_macro_token(span.start) {
        return None;
    }
    if matches!(
        tree.token_kind(span.end),
        TokenKind::Semicolon | TokenKind::RBrace | TokenKind::KwElse
    ) {
        return None;
    }
    let (around, next) = (macros_at(tree, span.start - 1), macros_at(tree, span.end));
    let (name, place) = macros_at(tree, span.start)
        .into_iter()
        .find(|it| next.contains(it) && !around.contains(it))?;
    context.report(place, format!("only the first statement of '{name}' is conditional"));
    Some(())
}
