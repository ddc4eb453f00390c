use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an enum in which some enumerators have a written value and others do not.

All, none or only the first may have one.

```c
enum Mixed { Low, Middle = 5, High };
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    options: &[
        LintOption::flag("AllowExplicitZeroFirstInitialValue", true, "Accept `= 0` on the first."),
        LintOption::flag(
            "AllowExplicitSequentialInitialValues",
            true,
            "Accept values that all just count up.",
        ),
    ],
    ..Builtin::new("readability-enum-initial-value", PAGE, || for_matches(enum_decl(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let declared = enumeration(tree, id).filter(|_| !tree.is_from_macro(id))?;
    let (all, values) = (&declared.enumerators, enumerator_values(tree, declared));
    let (written, implied): (Vec<_>, Vec<_>) =
        all.iter().zip(&values).partition(|it| tree.initializer(*it.0).is_some());
    let has_only_first = written.len() == 1 && *written[0].0 == all[0];
    let strip = |it: DeclId| tree.replace(it, tree.decl_name(it));
    if !written.is_empty() && !implied.is_empty() && !has_only_first {
        // A value that follows a name or a macro should go on following it.
        let is_fixed = written.iter().all(|it| {
            tree[*it.0].span.len() <= 4
                && !tree.has_macro_token(tree[*it.0].span)
                && tree.token_kind(tree[*it.0].span.end - 1) == TokenKind::Number
        }) && !tree.covering_text(tree[id].span).contains('#');
        let edits: Edits =
            implied.iter().map(|it| tree.insert_after(*it.0, format!(" = {}", it.1))).collect();
        context.report(id, "only some of these enumerators have a written value").fix(
            safe_if(is_fixed && !tree.is_instantiated(id.into())),
            "Write all values",
            edits,
        );
    } else if has_only_first
        && values[0] == 0
        && !context.options.flag("AllowExplicitZeroFirstInitialValue")
    {
        context.report(all[0], "the first enumerator is zero anyway").fix(
            Unsafe,
            "Remove the value",
            strip(all[0]),
        );
    } else if implied.is_empty()
        && all.len() > 1
        && values.array_windows().all(|[a, b]| a + 1 == *b)
        && !context.options.flag("AllowExplicitSequentialInitialValues")
    {
        context.report(id, "these values count up anyway").fix(
            Unsafe,
            "Remove them",
            all[1..].iter().map(|&it| strip(it)).collect::<Edits>(),
        );
    }
    Some(())
}
