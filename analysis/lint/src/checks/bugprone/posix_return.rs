use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a test of whether a `pthread_*` or `posix_*` function returned a negative number.

They return zero or a positive error number.

```c
if (pthread_mutex_lock(lock) < 0) return 1;
if (pthread_mutex_lock(lock) == -1) return 1;
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    ..Builtin::new("bugprone-posix-return", PAGE, || {
        for_matches(
            binary_operator(&[has_any_operator_name(&["<", ">=", "==", "!=", "<=", ">"])]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (operator, call, value) = binary(tree, id)?;
    let name = callee_name(tree, call);
    ((name.starts_with("pthread_") || name.starts_with("posix_")) && name != "posix_openpt")
        .then_some(())?;
    let is_zero = integer_literal_value(tree, value) == Some(0)
        && matches!(operator, BinaryOperator::Less | BinaryOperator::GreaterEqual);
    (is_zero
        || unary(tree, value, UnaryOperator::Minus)
            .and_then(|it| integer_literal_value(tree, it))
            .is_some())
    .then_some(())?;
    let token = tree.operator_token(id);
    let edits = (is_zero && operator == BinaryOperator::Less).then(|| tree.replace(token, ">"));
    context.report(token, format!("'{name}' never returns a negative number")).fix(
        Unsafe,
        "Test for a positive one",
        edits,
    );
    Some(())
}
