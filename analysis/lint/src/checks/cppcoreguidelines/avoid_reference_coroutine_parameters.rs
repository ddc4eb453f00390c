use crate::checks::coroutines::matched_coroutine;
use crate::checks::prelude::*;

const PAGE: &str = "\
Finds the reference parameters of coroutines.

The object may be gone by the time the coroutine resumes. Take it by value.
`bugprone-dangling-coroutine` reports the calls in which it is gone.

```cpp
Task greet(const std::string &name) { co_await ready(); print(name); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.is_cxx(),
    sees_instantiations: true,
    ..Builtin::new("cppcoreguidelines-avoid-reference-coroutine-parameters", PAGE, || {
        for_matches(function_decl(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    for &parameter in &tree.ast.function(matched_coroutine(tree, found)?)?.parameters {
        if tree.ast.is_reference(tree.ast.type_of(parameter)) {
            context.report(parameter, "this reference may dangle when the coroutine resumes");
        }
    }
    Some(())
}
