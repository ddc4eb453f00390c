use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a function that returns a `const` value, which only keeps the result from being moved.

```cpp
const int size() { return 1; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[LintOption::flag("IgnoreMacros", true, "Leave macros alone.")],
    ..Builtin::new("readability-const-return-type", PAGE, || {
        for_matches(
            function_decl(&[is_definition(), unless(is_implicit()), unless(is_virtual())]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let keyword = |it: DeclId| outer_const(tree, type_tokens(tree, it));
    (tree.ast.function(id)?.written_result.is_const()
        && tree[id].name != DeclName::Conversion
        && !tree.ast.is_reference(tree.ast.function_type(id)?.result))
    .then_some(())?;
    keyword(id)?;
    if tree.is_from_macro(id) && context.options.flag("IgnoreMacros") {
        return None;
    }
    let edits = redeclarations(tree, id)
        .into_iter()
        .map(|it| Some(tree.remove(keyword(it)?)))
        .collect::<Option<Edits>>();
    // A result that is not const may choose another overload.
    let is_safe = tree.ast.is_scalar(tree.ast.function_type(id)?.result)
        && !tree.has_external_linkage(tree.ast.first_declaration(id));
    context.report(tree[id].span.start, "'const' on the result has no use").fix(
        safe_if(is_safe),
        "Remove it",
        edits,
    );
    Some(())
}
