use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a test for null around a `delete`, which does nothing for null anyway.

```cpp
void drop(int *value) { if (value) delete value; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("readability-delete-null-pointer", PAGE, || for_matches(if_stmt(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let StmtKind::If { init: None, condition, then, otherwise, .. } = tree[id].kind else {
        return None;
    };
    let ExprKind::Delete { operand, .. } = tree[only_expression(tree, then)?].kind else {
        return None;
    };
    let tested = match binary(tree, condition.value) {
        Some((BinaryOperator::NotEqual, a, b)) if tree.is_null_pointer(b) => a,
        Some((BinaryOperator::NotEqual, a, b)) if tree.is_null_pointer(a) => b,
        _ => condition.value,
    };
    (condition.declaration.is_none()
        && tree.same_expression(tested, operand)
        && matches!(tree[tree.bare(operand)].kind, ExprKind::DeclRef(_) | ExprKind::Member { .. }))
    .then_some(())?;
    let edits = otherwise
        .is_none()
        .then(|| tree.rewrap(tree[id].span, tree[tree.statements(then)[0]].span, "", ""));
    context.report(tree[id].span.start, "'delete' needs no test for null").fix(
        Safe,
        "Remove the test",
        edits,
    );
    Some(())
}
