use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `const` on a typedef of a pointer, where it applies to the pointer and not to what it points to.

```c
typedef char *Text;
void show(const Text text);  // char *const text
```
";

pub(crate) const LINT: Builtin = Builtin::new("misc-misplaced-const", PAGE, || {
    for_matches(any_of(&[var_decl(&[]), field_decl(&[])]), check)
});

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let ty = tree.ast.type_of(id);
    let typedef = tree.typedef_of(ty).filter(|_| ty.is_const() && !tree[id].is_implicit)?;
    (tree.ast.pointee(ty).is_some_and(|it| !it.is_const() && !tree.ast.is_function(it))
        && !tree.ast.type_of(typedef).is_const())
    .then_some(())?;
    outer_const(tree, type_tokens(tree, id))?;
    context.report(
        tree[id].name_token,
        format!(
            "'const {}' makes the pointer const, and not what it points to",
            tree.decl_name(typedef)
        ),
    );
    Some(())
}
