use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `+` on strings in a loop, where appending would spare the temporaries.

```cpp
for (int i = 0; i < 9; i++) all = all + part;
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    options: &[LintOption::flag("StrictMode", false, "Also report outside loops.")],
    ..Builtin::new("performance-inefficient-string-concatenation", PAGE, || {
        for_matches(cxx_operator_call_expr(&[has_any_overloaded_operator_name(&["=", "+"])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let is_sum = |it: ExprId| {
        tree.bare(it) == it
            && tree.is_string(tree[it].ty)
            && operation(tree, it).is_some_and(|it| it.0 == BinaryOperator::Add)
    };
    let (operator, left, right) = operation(tree, id).filter(|_| tree.is_string(tree[id].ty))?;
    (context.options.flag("StrictMode")
        || tree.ancestors(id).any(|it| is_loop(tree, it) && tree.kind(it) != Kind::DoStmt))
    .then_some(())?;
    let names_string =
        |it: ExprId| named_variable(tree, it).filter(|_| tree.is_string(bare_type(tree, it)));
    let is_wasteful = match operator {
        BinaryOperator::Assign => {
            let target = names_string(left)?;
            tree.expressions(right)
                .filter(|&it| is_sum(it))
                .any(|it| tree.arguments(it).iter().any(|&it| tree.named(it) == Some(target)))
        }
        _ => {
            [left, right].into_iter().any(|it| names_string(it).is_some())
                && tree.expressions(id).skip(1).any(is_sum)
        }
    };
    is_wasteful.then_some(())?;
    context.report(tree.operator_token(id), "this makes temporary strings; append instead");
    Some(())
}
