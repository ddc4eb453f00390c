use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a variable that is stepped and also used elsewhere in one comparison or logical expression.

The reader must work out which value each use sees.

```c
if (i++ < 5 && i > 2) return 1;
```
";

pub(crate) const LINT: Builtin = Builtin::new("bugprone-inc-dec-in-conditions", PAGE, || {
    for_matches(
        any_of(&[
            unary_operator(&[has_any_operator_name(&["++", "--"])]),
            cxx_operator_call_expr(&[has_any_overloaded_operator_name(&["++", "--"])]),
        ]),
        check,
    )
});

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let stepped = tree.unary_operand(id)?;
    let is_test = |&it: &ExprId| {
        operation(tree, it).is_some_and(|it| {
            compares(it.0) || matches!(it.0, BinaryOperator::And | BinaryOperator::Or)
        })
    };
    let whole = tree.ancestors(id).map_while(Node::expr).filter(is_test).last()?;
    let is_other = |&it: &ExprId| {
        tree.bare(it) == it
            && !tree[id].span.contains(tree[it].span)
            && tree.same_expression(it, stepped)
            && !is_unevaluated(tree, it)
    };
    let other = tree.expressions(whole).find(is_other)?;
    context
        .report(id, "this is stepped and used in the same condition")
        .note(other, "it is used here");
    Some(())
}
