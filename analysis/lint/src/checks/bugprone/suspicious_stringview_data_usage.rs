use crate::checks::prelude::*;

const PAGE: &str = "\
Finds the `data()` of a string view that is passed on without its size.

It need not end in a NUL.

```cpp
std::puts(name.data());
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: |language| language.at_least(Standard::Cxx17),
    options: &[
        LintOption::new(
            "StringViewTypes",
            Form::Text,
            "::std::basic_string_view;::llvm::StringRef",
            "The classes of views.",
        ),
        LintOption::new(
            "AllowedCallees",
            Form::Patterns,
            "",
            "The functions and classes that do not need the NUL.",
        ),
    ],
    ..Builtin::new("bugprone-suspicious-stringview-data-usage", PAGE, || {
        for_matches(method_call(&["data"]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    tree.is_class(tree.object_type(id)?, &context.options.list("StringViewTypes")).then_some(())?;
    let (view, call) = (tree.object(id)?, user(tree, id)?);
    let callee = tree
        .ast
        .direct_callee(call)
        .filter(|_| !matches!(tree[call].kind, ExprKind::OperatorCall { .. }))?;
    if [Some(callee), tree.ast.record_of(tree[call].ty)]
        .into_iter()
        .flatten()
        .any(|it| context.options.is_listed(tree, "AllowedCallees", it))
    {
        return None;
    }
    let is_size = |it| {
        object_of(tree, it, &["size", "length"]).is_some_and(|it| tree.same_expression(it, view))
    };
    let gives_size = |it: ExprId| {
        is_size(it)
            || named_variable(tree, it)
                .and_then(|it| tree.initializer(it))
                .is_some_and(|it| tree.expressions(it).any(is_size))
    };
    if tree.expressions(call).any(gives_size) {
        return None;
    }
    context.report(
        tree.method_token(id)?,
        "the view's data is passed without its size, and may not end in a NUL",
    );
    Some(())
}
