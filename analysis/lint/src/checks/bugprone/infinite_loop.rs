use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a loop whose condition has only local variables, none of which the loop changes.

```c
for (int i = 0, j = 0; i < count; j++) use(i);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    ..Builtin::new("bugprone-infinite-loop", PAGE, || {
        for_matches(any_of(&[while_stmt(&[]), do_stmt(&[]), for_stmt(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let condition = tree.condition(id.into())?;
    if tree.ast.fold_integer(condition).is_some() {
        return None;
    }
    let mut names = Vec::new();
    for part in tree.expressions(condition) {
        match tree[part].kind {
            ExprKind::DeclRef(it) if tree.ast.variable(it).is_none() => {}
            ExprKind::DeclRef(variable) => {
                let declared = tree.ast.variable(variable)?;
                (declared.duration == Duration::Automatic
                    && tree.ast.is_integral(declared.ty)
                    && !declared.ty.is_volatile())
                .then_some(())?;
                if tree[condition].span.start < tree[variable].span.end
                    && tree[id].span.contains(tree[variable].span)
                {
                    return None;
                }
                let start = if let StmtKind::For { .. } = tree[id].kind {
                    tree[condition].span.start
                } else {
                    tree[id].span.start
                };
                let endangers = |&it: &ExprId| {
                    let is_plain_write =
                        user(tree, it).and_then(|it| tree.assigned_operand(it)).is_some()
                            && tree.enclosing_function(it) == tree.enclosing_function(id);
                    may_change(tree, it)
                        && (!is_plain_write
                            || Span::new(start, tree[id].span.end).contains(tree[it].span))
                };
                if tree.references(variable).iter().any(endangers) {
                    return None;
                }
                names.push(format!("'{}'", tree.decl_name(variable)));
            }
            ExprKind::Call { .. }
            | ExprKind::MemberCall { .. }
            | ExprKind::OperatorCall { .. }
            | ExprKind::Member { .. }
            | ExprKind::StmtExpr(_)
            | ExprKind::VaArg(_)
            | ExprKind::Subscript { .. }
            | ExprKind::Unary { operator: UnaryOperator::Deref, .. } => return None,
            _ => {}
        }
    }
    let leaves = |it: Node| tree.kind(it) != Kind::ContinueStmt && tree.leaves(it);
    if names.is_empty() || tree.subtree(tree.body(id.into())?).any(leaves) {
        return None;
    }
    names.dedup();
    context.report(
        tree[id].span.start,
        format!("this loop never changes {}, so it never ends", names.join(" or ")),
    );
    Some(())
}
