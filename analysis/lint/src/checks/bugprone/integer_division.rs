use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a division of integers whose result is used as a floating value.

The fraction is already lost by then. Cast an operand, or cast the quotient to an integer to show
that this is meant.

```c
double mean = total / count;
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    ..Builtin::new("bugprone-integer-division", PAGE, || {
        let integer = has_type(is_integer());
        let division =
            binary_operator(&[has_operator_name("/"), has_lhs(integer.clone()), has_rhs(integer)]);
        for_matches(division, check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    for around in tree.ancestors(found.root()).map_while(Node::expr) {
        match tree[around].kind {
            ExprKind::Cast { kind: CastKind::IntegralToFloating, .. } => {
                context.report(found.root(), "the quotient of integers loses its fraction before it becomes a floating value");
                break;
            }
            ExprKind::Paren(_)
            | ExprKind::Cast { style: CastStyle::Implicit, .. }
            | ExprKind::Unary { operator: UnaryOperator::Plus | UnaryOperator::Minus, .. }
            | ExprKind::Binary {
                operator:
                    BinaryOperator::Add
                    | BinaryOperator::Subtract
                    | BinaryOperator::Multiply
                    | BinaryOperator::Divide,
                ..
            } => {}
            // Anything else shows that an integer is wanted.
            _ => break,
        }
    }
    Some(())
}
