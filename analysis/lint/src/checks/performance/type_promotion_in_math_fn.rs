use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `float` that is passed to the `double` form of a mathematical function.

The fix computes in `float`, so the result may differ in its last digits.

```c
float side(float area) { return sqrt(area); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    ..Builtin::new("performance-type-promotion-in-math-fn", PAGE, || {
        for_matches(
            call_expr(&[callee(function_decl(&[has_decl_context(translation_unit_decl(&[]))]))]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    const NAMES: &str =
        "acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc exp exp2
    expm1 fabs fdim floor fma fmax fmin fmod frexp hypot ilogb ldexp lgamma llrint llround log log10
    log1p log2 logb lrint lround nearbyint nextafter nexttoward pow remainder remquo rint round
    scalbln scalbn sin sinh sqrt tan tanh tgamma trunc";
    let mut doubles = tree
        .arguments(id)
        .iter()
        .filter(|&&it| tree[it].ty.same_unqualified(Type::DOUBLE))
        .peekable();
    (doubles.peek().is_some()
        && doubles.all(|&it| bare_type(tree, it).same_unqualified(Type::float(FloatKind::Float))))
    .then_some(())?;
    let name = callee_name(tree, id);
    NAMES.split_whitespace().any(|it| it == name).then_some(())?;
    let (ExprKind::Call { callee, .. }, token) = (&tree[id].kind, tree[id].span.start) else {
        return None;
    };
    let edits = match tree.ast.language.is_cxx() {
        true => tree
            .replace(*callee, format!("std::{name}"))
            .and(include_header(tree, token, "<cmath>")),
        false => tree.replace(*callee, format!("{name}f")),
    };
    context.report(id, format!("'{name}' widens its 'float' to 'double'")).fix(
        Unsafe,
        "Call the 'float' form",
        edits,
    );
    Some(())
}
