use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a declaration or macro with a name that belongs to the implementation.

Such a name starts with an underscore and a capital or another underscore, or is global and starts
with an underscore. In C++ two underscores anywhere are reserved too. Only local variables have a
fix.

```cpp
#define _CONFIG_H
int _total;
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[LintOption::new(
        "AllowedIdentifiers",
        Form::Patterns,
        "",
        "The names that may be used all the same.",
    )],
    ..Builtin::new("bugprone-reserved-identifier", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    let is_reserved = |name: &str, is_global: bool| {
        let rest = name.strip_prefix('_');
        (tree.ast.language.is_cxx() && name.contains("__")
            || rest.is_some_and(|it| {
                is_global && !it.is_empty()
                    || it.starts_with(|it: char| it == '_' || it.is_ascii_uppercase())
            }))
            && !context.options.matches("AllowedIdentifiers", name)
    };
    let mut found: Vec<(Place, &str, Option<DeclId>)> = Vec::new();
    for id in tree.nodes().filter_map(Node::decl) {
        let (decl, Some(name)) = (&tree[id], tree[id].name.identifier()) else { continue };
        if decl.is_implicit
            || decl.first.is_some()
            || tree.is_macro_token(decl.name_token)
            || matches!(
                decl.kind,
                DeclKind::Using(_)
                    | DeclKind::UsingDirective(_)
                    | DeclKind::Friend(_)
                    | DeclKind::IndirectField(_)
            )
        {
            continue;
        }
        if is_reserved(
            tree.ast.text(name),
            decl.parent == Some(tree.ast.root) && is_at_namespace_scope(tree, id),
        ) {
            found.push((decl.name_token.into(), tree.ast.text(name), Some(id)));
        }
    }
    for definition in tree
        .source
        .macros
        .iter()
        .filter(|it| tree.is_written_macro(it) && is_reserved(tree.ast.text(it.name), true))
    {
        let (at, name) =
            (tree.source.sources.position(definition.name_loc), tree.ast.text(definition.name));
        found.push((
            FileRange { file: at.file, start: at.offset, end: at.offset + name.len() as u32 }
                .into(),
            name,
            None,
        ));
    }
    for (place, name, id) in found {
        context.report(place, format!("the name '{name}' is reserved")).fix(
            Safe,
            "Drop the underscores",
            id.and_then(|it| renaming(tree, it, name)),
        );
    }
    Some(())
}

fn renaming(tree: &Tree, id: DeclId, name: &str) -> Option<Edits> {
    let scope = tree[tree.enclosing_function(id).filter(|&it| defines_function(tree, it))?].span;
    let plain = name.split('_').filter(|it| !it.is_empty()).collect::<Vec<_>>().join("_");
    (tree.ast.variable(id)?.duration == Duration::Automatic
        && tree.is_available_name(&plain)
        && tree.mentions(scope, &plain).next().is_none())
    .then_some(())?;
    (tree.sees_every_use(id, scope) && !tree.is_instantiated(id.into())).then_some(())?;
    Some(tree.mentions(scope, name).map(|it| tree.replace(it, &plain)).collect())
}
