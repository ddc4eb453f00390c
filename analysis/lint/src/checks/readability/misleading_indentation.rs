use crate::checks::prelude::*;

const PAGE: &str = "\
Finds indentation that suggests another structure than the code has.

An `else` is not below its `if`, or a statement is indented as if it belonged to the body before it.
Columns are counted in characters, so it assumes that tabs are used consistently.

```c
if (is_open)
  flush();
  close();  // runs in any case
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    sees_instantiations: true,
    ..Builtin::new("readability-misleading-indentation", PAGE, || {
        for_matches(any_of(&[if_stmt(&[]), compound_stmt(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    if let StmtKind::If { then, otherwise, .. } = tree[id].kind {
        let keyword = tree[otherwise?].span.start - 1;
        let is_chained = |it: Node| matches!(tree.parent(it).and_then(|it| tree.stmt_kind(it)), Some(StmtKind::If { otherwise, .. }) if *otherwise == it.stmt());
        let first =
            [id.into()].into_iter().chain(tree.ancestors(id)).find(|&it| !is_chained(it))?;
        let start = tree.span(first).start;
        if tree.token_kind(keyword) != TokenKind::KwElse
            || tree.is_macro_token(keyword)
            || tree.is_macro_token(start)
            || tree.line(tree[then].span.end - 1) == tree.line(keyword)
        {
            return None;
        }
        (column(tree, start) != column(tree, keyword)).then_some(())?;
        context.report(keyword, "this 'else' is not indented as its 'if' is");
        return None;
    }
    for &[before, next] in tree.statements(id).array_windows() {
        let body = match tree[before].kind {
            StmtKind::If { then, otherwise, .. } => otherwise.unwrap_or(then),
            StmtKind::For { body, .. } | StmtKind::While { body, .. } => body,
            _ => continue,
        };
        let (inner, after) = (tree[body].span.start, tree[next].span.start);
        if tree.kind(body.into()) == Kind::CompoundStmt
            || tree.is_macro_token(inner)
            || tree.is_macro_token(after)
            || tree.line(inner) == tree.line(tree[before].span.start)
        {
            continue;
        }
        if column(tree, inner) == column(tree, after) {
            context.report(after, "this is indented as if it belonged to the statement before it");
        }
    }
    Some(())
}
