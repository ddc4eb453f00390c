use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an enum that is initialised to zero, though none of its enumerators is zero.

```cpp
enum class Level { Low = 1, High };
Level level{};
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    options: &[LintOption::new(
        "IgnoredEnums",
        Form::Patterns,
        "::std::errc",
        "The enums for which zero is fine.",
    )],
    ..Builtin::new("bugprone-invalid-enum-default-initialization", PAGE, || {
        for_matches(any_of(&[implicit_value_init_expr(&[]), init_list_expr(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let zeroed: Vec<Type> = match (&tree[id].kind, tree.ast.record_of(tree[id].ty)) {
        (ExprKind::InitList(list), Some(class))
            if tree.ast.record(class)?.kind != RecordKind::Union =>
        {
            let is_left =
                |&&field: &&DeclId| list.elements.iter().all(|it| it.0 != Subobject::Field(field));
            tree.ast.fields(class).iter().filter(is_left).map(|&it| tree.ast.type_of(it)).collect()
        }
        (ExprKind::InitList(list), _) if !list.elements.is_empty() => return None,
        _ => vec![tree[id].ty],
    };
    for ty in zeroed {
        let TypeKind::Enum(decl) = tree.ast.kind(tree.ast.innermost_element(ty)) else { continue };
        let values = enumerator_values(tree, enumeration(tree, decl)?);
        if !values.is_empty()
            && !values.contains(&0)
            && !context.options.is_listed(tree, "IgnoredEnums", decl)
        {
            context.report(
                id,
                format!(
                    "enum '{}' is initialised to zero, which is none of its values",
                    tree.decl_name(decl)
                ),
            );
        }
    }
    Some(())
}
