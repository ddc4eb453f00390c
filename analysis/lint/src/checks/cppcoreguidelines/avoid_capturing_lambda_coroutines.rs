use crate::checks::prelude::*;

const PAGE: &str = "\
Finds lambdas that are coroutines and have captures.

The captures stay in the closure, which may be gone by the time the coroutine resumes. Pass them as
parameters, or take the closure by value with `this auto`. `bugprone-dangling-coroutine` reports the
calls in which it is gone.

```cpp
auto task = [name]() -> Task { co_await ready(); print(name); }();
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.is_cxx(),
    sees_instantiations: true,
    ..Builtin::new("cppcoreguidelines-avoid-capturing-lambda-coroutines", PAGE, || {
        for_matches(lambda_expr(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let ExprKind::Lambda(lambda) = tree.expr_of(found.root())? else { return None };
    let operators = tree
        .ast
        .template(lambda.call_operator)
        .map_or(std::slice::from_ref(&lambda.call_operator), |it| &it.specializations);
    let uses_closure = |&operator: &DeclId| {
        tree.ast.coroutine(operator).is_some()
            && tree.ast.function_flags(operator).contains(FunctionFlags::METHOD)
    };
    if !lambda.captures.is_empty() && operators.iter().any(uses_closure) {
        context.report(found.root(), "these captures may be gone when the coroutine resumes");
    }
    Some(())
}
