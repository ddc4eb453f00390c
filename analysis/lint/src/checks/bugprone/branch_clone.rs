use crate::checks::prelude::*;

const PAGE: &str = "\
Finds branches of an `if` chain, neighbouring cases of a `switch`, and arms of `?:` that are the same.

One of them was probably copied and not edited. If not, join the conditions.

```c
if (is_left) step = -1; else step = -1;
```

Branches are compared token by token after macro expansion. Those that declare variables never count
as the same.
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    sees_instantiations: true,
    ..Builtin::new("bugprone-branch-clone", PAGE, || {
        for_matches(any_of(&[if_stmt(&[]), switch_stmt(&[]), conditional_operator(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let node = found.root();
    if let Some(&ExprKind::Conditional { then, otherwise, .. }) = tree.expr_of(node) {
        if tree.same_tokens(tree[then].span, tree[otherwise].span) {
            context.report(tree[then].span.start - 1, "both arms of '?:' are the same");
        }
    } else if tree.kind(node) == Kind::SwitchStmt {
        check_cases(tree, &tree.statements(tree.body(node)?), context);
    } else {
        check_inner_if(tree, node.stmt()?, context);
        if tree.parent(node).and_then(|it| branches(tree, it.stmt()?)?.1) != node.stmt() {
            check_chain(tree, node.stmt()?, context);
        }
    }
    Some(())
}

fn declares(tree: &Tree, statement: StmtId) -> bool {
    tree.subtree(statement).any(|it| it.decl().is_some())
}

fn branches(tree: &Tree, id: StmtId) -> Option<(StmtId, Option<StmtId>)> {
    match tree[id].kind {
        StmtKind::If { then, otherwise, .. } => Some((then, otherwise)),
        _ => None,
    }
}

fn check_inner_if(tree: &Tree, outer: StmtId, context: &mut LintContext) -> Option<()> {
    let StmtKind::Compound(block) = &tree[branches(tree, outer)?.0].kind else { return None };
    let inner = *block.first().filter(|&&it| branches(tree, it).is_some())?;
    let (first, second) = (tree.condition(outer.into())?, tree.condition(inner.into())?);
    if tree.same_expression(first, second) && !tree.effects(first).changes_anything() {
        let finding =
            context.report(tree[outer].span.start, "the 'if' just inside repeats this condition");
        finding.note(second, "it is repeated here");
    }
    Some(())
}

fn check_chain(tree: &Tree, head: StmtId, context: &mut LintContext) {
    let links = std::iter::successors(Some(head), |&link| branches(tree, link)?.1);
    let mut bodies: Vec<_> =
        links.map(|link| branches(tree, link).map_or(link, |it| it.0)).collect();
    let same = |a: StmtId, b: StmtId| {
        !tree[a].span.is_empty()
            && tree.same_tokens(tree[a].span, tree[b].span)
            && !declares(tree, a)
    };
    if let Some((then, Some(otherwise))) = branches(tree, head)
        && branches(tree, otherwise).is_none()
    {
        if same(then, otherwise) {
            context.report(tree[head].span.start, "both branches of this 'if' are the same");
        }
        return;
    }
    while !bodies.is_empty() {
        let first = bodies.remove(0);
        let clones: Vec<_> = bodies.extract_if(.., |&mut other| same(first, other)).collect();
        if !clones.is_empty() {
            let finding = context
                .report(tree[first].span.start, "a later branch of this 'if' chain is the same");
            for clone in clones {
                finding.note(tree[clone].span.start, "it is repeated here");
            }
        }
    }
}

struct Case {
    label: u32,
    /// From after the labels to the next case.
    body: Span,
    /// It falls through on purpose, or declares something.
    is_unique: bool,
    is_default: bool,
}

fn check_cases(tree: &Tree, statements: &[StmtId], context: &mut LintContext) {
    let mut cases: Vec<Case> = Vec::new();
    for &statement in statements {
        let mut body = statement;
        while let StmtKind::Case { body: inner, .. } | StmtKind::Default(inner) = tree[body].kind {
            body = inner;
        }
        if body != statement {
            let is_default = matches!(tree[statement].kind, StmtKind::Default(_));
            cases.push(Case {
                label: tree[statement].span.start,
                body: tree[body].span,
                is_unique: false,
                is_default,
            });
        }
        if let Some(case) = cases.last_mut() {
            case.body.end = tree[statement].span.end;
            case.is_unique |=
                matches!(tree[body].kind, StmtKind::Fallthrough) || declares(tree, body);
        }
    }
    // A `default` that repeats a case says that the case was considered.
    let same = |a: &Case, b: &Case| {
        !a.is_unique && !a.is_default && !b.is_default && tree.same_tokens(a.body, b.body)
    };
    for run in cases.chunk_by(same).filter(|run| run.len() > 1) {
        let finding =
            context.report(run[0].label, format!("{} cases in a row are the same", run.len()));
        finding.note(run[run.len() - 1].label, "this is the last of them");
    }
}
