use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `static` in an unnamed namespace, where names are local to the file anyway.

```cpp
namespace { static int counter; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("readability-static-definition-in-anonymous-namespace", PAGE, || {
        for_matches(any_of(&[function_decl(&[]), var_decl(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    (is_at_namespace_scope(tree, id)
        && tree.ast.parent_record(id).is_none()
        && is_in_anonymous_namespace_scope(tree, id)
        && (defines_function(tree, id) || defines_variable(tree, id)))
    .then_some(())?;
    specifier(tree, id, TokenKind::KwStatic).filter(|&it| !tree.is_macro_token(it))?;
    let edits: Edits = redeclarations(tree, id)
        .into_iter()
        .filter_map(|it| specifier(tree, it, TokenKind::KwStatic))
        .map(|it| tree.remove(it))
        .collect();
    context
        .report(
            tree[id].name_token,
            format!("'{}' is local to the file without 'static'", tree.decl_name(id)),
        )
        .fix(Safe, "Remove it", edits);
    Some(())
}
