use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a chain of `if` and `else` in which only some branches have braces.

```c
if (a) { a++; } else b++;
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    ..Builtin::new("readability-inconsistent-ifelse-braces", PAGE, || {
        for_matches(if_stmt(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    if matches!(tree.stmt_kind(tree.parent(id)?), Some(StmtKind::If { otherwise, .. }) if *otherwise == Some(id))
        || tree.is_from_macro(id)
    {
        return None;
    }
    let (mut branches, mut rest) = (Vec::new(), Some(id));
    while let Some(next) = rest {
        let StmtKind::If { then, otherwise, .. } = tree[next].kind else {
            branches.push(next);
            break;
        };
        branches.push(then);
        rest = otherwise;
    }
    let (braced, bare): (Vec<_>, Vec<_>) =
        branches.into_iter().partition(|&it| tree.kind(it.into()) == Kind::CompoundStmt);
    for branch in bare.into_iter().filter(|&it| {
        !braced.is_empty() && !tree[it].span.is_empty() && tree[it].span.start > tree[id].span.start
    }) {
        let before = tree[branch].span.start - 1;
        let has_directive =
            tree.covering_text(Span::new(before, tree[branch].span.end)).contains('#');
        let edits = (!has_directive).then(|| {
            tree.insert_after(before, " {").and(tree.insert_after(tree[branch].span, " }"))
        });
        context
            .report(before, "this branch has no braces, though another has")
            .fix(Safe, "Add them", edits);
    }
    Some(())
}
