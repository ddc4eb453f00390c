use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an optional that is made from the value of another of the same type.

That fails for an empty one, which a plain copy would not.

```cpp
show(*port);
show(port.value());
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    options: &[LintOption::new(
        "OptionalTypes",
        Form::Text,
        "::std::optional;::absl::optional;::boost::optional",
        "The classes of optionals.",
    )],
    ..Builtin::new("bugprone-optional-value-conversion", PAGE, || {
        for_matches(cxx_construct_expr(&[argument_count_is(1)]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    tree.is_class(tree[id].ty, &context.options.list("OptionalTypes")).then_some(())?;
    let value = tree.bare(argument(tree, id, 0)?);
    let source = object_of(tree, value, &["value", "get"])
        .or(tree.unary_operand(value).filter(|_| tree.operator_name(value.into()) == Some("*")))?;
    bare_type(tree, source).same_unqualified(tree[id].ty).then_some(())?;
    context.report(id, "the optional is unwrapped only to be wrapped again").fix(
        Unsafe,
        "Copy the optional",
        tree.rewrap(tree[value].span, tree[source].span, "", ""),
    );
    Some(())
}
