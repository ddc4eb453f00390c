use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a test of a pointer to `bool` whose branch never dereferences it.

The value was probably meant.

```cpp
void finish(bool *done) { if (done) stop(); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    ..Builtin::new("bugprone-bool-pointer-implicit-conversion", PAGE, || {
        for_matches(if_stmt(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    for test in tree.expressions(tree.condition(id.into())?) {
        let ExprKind::Cast { kind: CastKind::PointerToBoolean, operand, .. } = tree[test].kind
        else {
            continue;
        };
        if !tree.ast.pointee(tree[operand].ty).is_some_and(Type::is_bool)
            || tree.is_from_macro(test)
        {
            continue;
        }
        if named_variable(tree, operand).or(own_field(tree, operand)).is_none() {
            continue;
        }
        if user(tree, test).is_some_and(|it| unary(tree, it, UnaryOperator::Not).is_some()) {
            continue;
        }
        let is_used = |it: ExprId| {
            let user = user(tree, it).map(|it| &tree[it].kind);
            tree.same_expression(it, operand)
                && matches!(
                    user,
                    Some(
                        ExprKind::Unary { operator: UnaryOperator::Deref, .. }
                            | ExprKind::Subscript { .. }
                            | ExprKind::Call { .. }
                            | ExprKind::MemberCall { .. }
                            | ExprKind::Delete { .. }
                    )
                )
        };
        if !tree.expressions(id).any(is_used) {
            context
                .report(test, "the pointer is tested, and not the 'bool' that it points to")
                .fix(Unsafe, "Dereference it", tree.insert_before(test, "*"));
        }
    }
    Some(())
}
