use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an `assert` whose condition is a constant.

A `static_assert` tests it when the code is compiled. `assert(false)` and its like are left alone.

```cpp
assert(sizeof(int) >= 2);
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    ..Builtin::new("misc-static-assert", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    for node in tree.nodes().filter(|&it| {
        tree.is_from_macro(it) && matches!(tree.kind(it), Kind::ConditionalOperator | Kind::IfStmt)
    }) {
        let Some(condition) = tree.condition(node) else { continue };
        let Some(&("assert", place)) = macros_at(tree, tree.span(node).start).first() else {
            continue;
        };
        let is_literal = |it: ExprId| {
            matches!(
                tree[tree.uncast(it)].kind,
                ExprKind::BoolLiteral(_) | ExprKind::IntegerLiteral(_) | ExprKind::NullLiteral
            )
        };
        let value = tree.uncast(condition);
        if is_literal(value)
            || tree.ast.fold_integer(value).is_none_or(|it| it == 0)
            || tree.is_instantiated(node)
            || is_in_macro_body(tree, value)
        {
            continue;
        }
        let has_one_argument = tree.ast.language.at_least(Standard::Cxx17);
        context.report(place, "this condition is known at compile time").fix(
            Safe,
            "Assert it statically",
            has_one_argument.then(|| tree.replace(place, "static_assert")),
        );
    }
    Some(())
}
