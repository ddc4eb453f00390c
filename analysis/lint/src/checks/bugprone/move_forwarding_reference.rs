use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `std::move` of a forwarding reference.

The caller may have passed an lvalue that it still needs.

```cpp
template <class T> void keep(T &&value) { auto kept = std::move(value); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    ..Builtin::new("bugprone-move-forwarding-reference", PAGE, || {
        for_matches(call_expr(&[argument_count_is(1), library_call(&["move"])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let parameter = named_variable(tree, argument(tree, id, 0)?)?;
    let name = forwarded_type(tree, parameter)?;
    let function =
        Span::new(tree[id].span.start, tree.find_token(tree[id].span, TokenKind::LParen)?);
    let edits = tree.replace(function, format!("std::forward<{name}>"));
    context.report(id, "a forwarding reference is moved, even if the caller passed an lvalue").fix(
        Unsafe,
        "Forward it",
        edits,
    );
    Some(())
}
