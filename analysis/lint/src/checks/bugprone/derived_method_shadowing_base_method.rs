use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a method with the name and parameters of a base's public method that is not virtual.

Which one is called then depends on the static type.

```cpp
struct Base { void reset(); };
struct Derived : Base { void reset(); };
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-derived-method-shadowing-base-method", PAGE, || {
        for_matches(cxx_method_decl(&[unless(is_override()), unless(is_implicit())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    (tree[id].first.is_none()
        && has_flag(tree, id, FunctionFlags::METHOD)
        && tree[id].specialization.is_none())
    .then_some(())?;
    if matches!(tree[id].name, DeclName::Constructor | DeclName::Destructor) {
        return None;
    }
    let (class, own) = (tree.ast.parent_record(id)?, tree.ast.function_type(id)?);
    let is_twin = |&it: &DeclId| {
        tree[it].name == tree[id].name
            && tree[it].access == Access::Public
            && has_flag(tree, it, FunctionFlags::METHOD)
            && !has_flag(tree, it, FunctionFlags::VIRTUAL)
            && (tree[it].name != DeclName::Conversion
                || tree.ast.type_of(it) == tree.ast.type_of(id))
            && tree.ast.function_type(it).is_some_and(|it| {
                (it.parameters, it.qualifiers) == (own.parameters, own.qualifiers)
            })
    };
    let is_public = |&base: &DeclId| {
        !is_std(tree, base)
            && tree
                .ast
                .base_path(class, base)
                .is_some_and(|path| path.iter().all(|it| it.access == Access::Public))
    };
    let hidden = all_bases(tree, class)
        .into_iter()
        .filter(is_public)
        .find_map(|base| written_methods(tree, base).find(is_twin))?;
    context
        .report(id, format!("'{}' hides a base's method that is not virtual", tree.decl_name(id)))
        .note(hidden, "it is declared here");
    Some(())
}
