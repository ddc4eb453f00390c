use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `std::string_view` that is made from a null pointer.

Its constructor measures the string, and so reads through the pointer.

```cpp
std::string_view none() { return nullptr; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: |language| language.at_least(Standard::Cxx17),
    ..Builtin::new("bugprone-stringview-nullptr", PAGE, || {
        for_matches(cxx_construct_expr(&[argument_count_is(1)]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let text = argument(tree, id, 0)?;
    (is_std_class(tree, tree[id].ty, &["basic_string_view"])
        && tree.ast.is_pointer(tree[text].ty)
        && tree.is_null_pointer(text))
    .then_some(())?;
    let edits = tree
        .ast
        .pointee(tree[text].ty)?
        .same_unqualified(Type::CHAR)
        .then(|| tree.replace(text, "\"\""));
    context.report(text, "a view is made from a null pointer").fix(
        Unsafe,
        "Use an empty string",
        edits,
    );
    Some(())
}
