use crate::checks::prelude::*;

const PAGE: &str = "\
Finds rounding by adding 0.5 and converting to an integer.

That is wrong for negative numbers and for the one just below 0.5. `lround` is right.

```c
int nearest(double x) { return (int)(x + 0.5); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    ..Builtin::new("bugprone-incorrect-roundings", PAGE, || {
        for_matches(cast_expr(&[has_cast_kind("CK_FloatingToIntegral")]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let sum = cast_source(tree, id)?;
    let (BinaryOperator::Add, left, right) = binary(tree, sum)? else { return None };
    let is_half =
        |it| matches!(tree[tree.bare(it)].kind, ExprKind::FloatingLiteral(value) if value == 0.5);
    (is_half(left) || is_half(right)).then_some(())?;
    context.report(tree.bare(sum), "adding 0.5 does not round every number correctly");
    Some(())
}
