use crate::checks::prelude::*;

const PAGE: &str = "\
Finds two adjacent arguments each of which is converted to the type of the other.

```cpp
void scale(int count, double factor);
scale(1.5, 3);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    ..Builtin::new("bugprone-swapped-arguments", PAGE, || {
        for_matches(call_expr(&[argument_count_at_least(2)]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let converted = |mut it: ExprId| {
        while let ExprKind::Cast {
            kind: CastKind::LValueToRValue | CastKind::NoOp, operand, ..
        } = tree[it].kind
        {
            it = operand;
        }
        let ExprKind::Cast { kind, style: CastStyle::Implicit, operand } = tree[it].kind else {
            return None;
        };
        let changes_sort = matches!(
            kind,
            CastKind::IntegralToBoolean
                | CastKind::IntegralToFloating
                | CastKind::FloatingToIntegral
                | CastKind::FloatingToBoolean
                | CastKind::PointerToBoolean
                | CastKind::MemberPointerToBoolean
        ) || kind == CastKind::IntegralCast && tree[operand].ty.is_bool();
        changes_sort.then_some((tree[operand].ty, tree[it].ty))
    };
    let sort = |ty: Type| (ty.is_bool(), tree.ast.is_floating(ty), tree.ast.is_pointer(ty));
    for &[a, b] in tree.written_arguments(id).array_windows() {
        if converted(a)
            .zip(converted(b))
            .is_some_and(|(a, b)| sort(a.0) == sort(b.1) && sort(b.0) == sort(a.1))
        {
            let edits = tree
                .text(a)
                .zip(tree.text(b))
                .map(|(first, second)| tree.replace(a, second).and(tree.replace(b, first)));
            context
                .report(
                    id,
                    "two arguments are converted to each other's types, so they may be swapped",
                )
                .fix(Unsafe, "Swap them", edits);
        }
    }
    Some(())
}
