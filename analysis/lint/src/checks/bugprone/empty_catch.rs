use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a handler that does nothing.

The failure leaves no trace.

```cpp
try { save(); } catch (...) {}
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    options: &[
        LintOption::new(
            "IgnoreCatchWithKeywords",
            Form::Text,
            "@TODO;@FIXME",
            "A comment with one of these excuses it.",
        ),
        LintOption::new(
            "AllowEmptyCatchForExceptions",
            Form::Patterns,
            "",
            "The exceptions that may be ignored.",
        ),
    ],
    ..Builtin::new("bugprone-empty-catch", PAGE, || for_matches(cxx_catch_stmt(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let StmtKind::Catch { variable, body } = tree[id].kind else { return None };
    (tree.statements(body).is_empty() && !tree.is_from_macro(id)).then_some(())?;
    if tree.enclosing_function(id).is_some_and(|it| tree[it].name == DeclName::Destructor) {
        return None;
    }
    let text = tree.covering_text(tree[body].span).to_lowercase();
    if context
        .options
        .list("IgnoreCatchWithKeywords")
        .iter()
        .any(|it| text.contains(&it.to_lowercase()))
    {
        return None;
    }
    let class =
        variable.and_then(|it| tree.ast.record_of(tree.ast.non_reference(tree.ast.type_of(it))));
    if class.is_some_and(|it| context.options.is_listed(tree, "AllowEmptyCatchForExceptions", it)) {
        return None;
    }
    context.report(tree[id].span.start, "this handler ignores the exception");
    Some(())
}
