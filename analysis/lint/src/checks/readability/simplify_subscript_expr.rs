use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `container.data()[index]`, where the container has a subscript of its own.

The fix is unsafe, since that subscript may not reach the terminator or the spare room.

```cpp
int at(std::vector<int> &all, int i) { return all.data()[i]; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    options: &[LintOption::new(
        "Types",
        Form::Text,
        "::std::basic_string;::std::basic_string_view;::std::vector;::std::array;::std::span",
        "The containers.",
    )],
    ..Builtin::new("readability-simplify-subscript-expr", PAGE, || {
        for_matches(array_subscript_expr(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let call = tree.bare(tree.operands(id)?.0);
    object_of(tree, call, &["data"])?;
    (tree.is_class(tree.object_type(call)?, &context.options.list("Types"))
        && !tree.is_from_macro(call))
    .then_some(())?;
    let text =
        tree.object_text(call).map(|it| if it.starts_with('*') { format!("({it})") } else { it });
    context.report(tree.method_token(call)?, "the subscript needs no 'data'").fix(
        Unsafe,
        "Remove the call",
        text.map(|it| tree.replace(call, it)),
    );
    Some(())
}
