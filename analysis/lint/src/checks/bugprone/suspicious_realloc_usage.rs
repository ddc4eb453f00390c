use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `p = realloc(p, size)`, which loses the old block if the call fails.

Assign the result to another variable, and test it first. Nothing is reported if the function has
already copied the pointer.

```c
items = realloc(items, 2 * capacity);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    sees_instantiations: true,
    ..Builtin::new("bugprone-suspicious-realloc-usage", PAGE, || {
        let old = has_argument(0, ignoring_paren_casts(expr(&[]).bind("old")));
        let call = call_expr(&[callee(function_decl(&[has_name("::realloc")])), old]).bind("call");
        let target = has_lhs(expr(&[]).bind("target"));
        for_matches(
            binary_operator(&[has_operator_name("="), has_rhs(ignoring_paren_casts(call)), target]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let (call, old) = (found.get("call")?.expr()?, found.get("old")?.expr()?);
    let copies_it = |node: Node| {
        let copied = match tree.expr_of(node) {
            Some(&ExprKind::Binary { operator: BinaryOperator::Assign, right, .. }) => Some(right),
            _ => node.decl().and_then(|it| tree.initializer(it)),
        };
        copied.is_some_and(|it| {
            tree[it].span.end <= tree[call].span.start && tree.same_expression(tree.uncast(it), old)
        })
    };
    if tree.same_expression(found.get("target")?.expr()?, old)
        && !tree.subtree(tree.enclosing_function(call)?).any(copies_it)
    {
        let pointer = tree.text(old).unwrap_or("the pointer");
        context.report(
            call,
            format!("if 'realloc' fails, '{pointer}' becomes null and the old block leaks"),
        );
    }
    Some(())
}
