use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `std::uncaught_exception`, which C++20 removed.

```cpp
bool is_unwinding() { return std::uncaught_exception(); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx17),
    sees_instantiations: true,
    ..Builtin::new("modernize-use-uncaught-exceptions", PAGE, || {
        for_matches(
            decl_ref_expr(&[to(function_decl(&[has_name("::std::uncaught_exception")]))]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let call = user(tree, id).filter(|&it| matches!(tree[it].kind, ExprKind::Call { .. }));
    let edits = call.map(|call| {
        tree.replace(tree[id].span.end - 1, "uncaught_exceptions").and(tree.rewrap(
            tree[call].span,
            tree[call].span,
            "(",
            " > 0)",
        ))
    });
    context.report(id, "'std::uncaught_exception' is gone in C++20").fix(
        Safe,
        "Count the exceptions",
        edits,
    );
    Some(())
}
