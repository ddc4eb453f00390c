use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an assignment in the condition of an `if`, even in further parentheses.

It is easily misread as a comparison.

```c
if ((n = next()) > 0) n = 0;
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    ..Builtin::new("bugprone-assignment-in-if-condition", PAGE, || for_matches(if_stmt(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    for inner in own_nodes(tree, tree.condition(id.into())?).into_iter().filter_map(Node::expr) {
        if matches!(
            tree[inner].kind,
            ExprKind::CompoundAssign { .. }
                | ExprKind::Binary { operator: BinaryOperator::Assign, .. }
                | ExprKind::OperatorCall {
                    operator: Operator::CompoundAssign(_)
                        | Operator::Binary(BinaryOperator::Assign),
                    ..
                }
        ) {
            context.report(tree.operator_token(inner), "this condition holds an assignment");
        }
    }
    Some(())
}
