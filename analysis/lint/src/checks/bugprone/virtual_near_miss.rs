use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a method whose name is one letter away from a base's virtual method with the same signature.

```cpp
struct Base { virtual void update(); };
struct Typo : Base { void updat(); };
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("bugprone-virtual-near-miss", PAGE, || {
        for_matches(cxx_method_decl(&[unless(is_override()), unless(is_implicit())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    (tree[id].first.is_none()
        && tree[id].name.identifier().is_some()
        && has_flag(tree, id, FunctionFlags::METHOD))
    .then_some(())?;
    let (class, name) = (tree.ast.parent_record(id)?, tree.decl_name(id));
    let is_near = |&it: &DeclId| {
        has_flag(tree, it, FunctionFlags::VIRTUAL)
            && tree.ast.type_of(it) == tree.ast.type_of(id)
            && strsim::levenshtein(&tree.decl_name(it), &name) == 1
            && tree.ast.overrider_in(class, it).is_none()
    };
    let meant = tree.decl_name(
        tree.ast
            .bases(class)
            .iter()
            .find_map(|base| written_methods(tree, base.record).find(is_near))?,
    );
    let token = tree[id].name_token;
    let edits = (tree.references(id).is_empty() && redeclarations(tree, id).len() == 1)
        .then(|| tree.replace(token, meant.clone()));
    context.report(token, format!("'{name}' looks like an override of '{meant}'")).fix(
        Unsafe,
        "Rename it",
        edits,
    );
    Some(())
}
