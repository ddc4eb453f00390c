use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `__func__` or `__FUNCTION__` in a lambda, where it is `operator()`.

A macro that also uses `__FILE__` and `__LINE__` is left alone.

```cpp
const char *inner() { return [] { return __func__; }(); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    options: &[LintOption::flag("IgnoreMacros", false, "Leave all macros alone.")],
    ..Builtin::new("bugprone-lambda-function-name", PAGE, || {
        for_matches(predefined_expr(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let token = tree[id].span.start;
    (tree.spelling(token) != "__PRETTY_FUNCTION__"
        && tree.is_call_operator_of_lambda(tree.enclosing_function(id)?))
    .then_some(())?;
    let tells_place = |name: &str| {
        let mut definitions = tree.source.macros.iter().filter(|it| tree.ast.text(it.name) == name);
        definitions.any(|it| {
            ["__FILE__", "__LINE__"]
                .iter()
                .all(|word| it.body.iter().any(|it| tree.ast.text(it.symbol) == *word))
        })
    };
    if macros_at(tree, token)
        .iter()
        .any(|it| context.options.flag("IgnoreMacros") || tells_place(it.0))
    {
        return None;
    }
    context.report(
        id,
        format!("in a lambda, '{}' is the name of its call operator", tree.spelling(token)),
    );
    Some(())
}
