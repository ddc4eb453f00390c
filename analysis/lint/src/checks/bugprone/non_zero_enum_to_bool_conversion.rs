use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a test of an enum of which no enumerator is zero.

It is always true.

```cpp
enum Status { Good = 1, Bad };
bool failed(Status status) { return status; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    options: &[LintOption::new(
        "EnumIgnoreList",
        Form::Patterns,
        "",
        "The enums that may be tested.",
    )],
    ..Builtin::new("bugprone-non-zero-enum-to-bool-conversion", PAGE, || {
        for_matches(cast_expr(&[has_cast_kind("CK_IntegralToBoolean")]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let source = tree.bare(cast_source(tree, id)?);
    let TypeKind::Enum(decl) = tree.ast.kind(tree[source].ty) else { return None };
    let values = enumerator_values(tree, enumeration(tree, decl)?);
    let is_enumerator = tree.named(source).is_some_and(|it| tree[it].parent == Some(decl));
    if is_enumerator
        || values.is_empty()
        || values.contains(&0)
        || context.options.is_listed(tree, "EnumIgnoreList", decl)
    {
        return None;
    }
    if matches!(tree.operator_name(source.into()), Some("|" | "&" | "^" | "~" | "|=" | "&=" | "^="))
    {
        return None;
    }
    context.report(
        id,
        format!("no enumerator of '{}' is zero, so this is always true", tree.decl_name(decl)),
    );
    Some(())
}
