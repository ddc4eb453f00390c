use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a thrown object whose copy constructor may throw.

An exception during that copy ends the program.

```cpp
void fail(const Failure &failure) { throw failure; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("bugprone-exception-copy-constructor-throws", PAGE, || {
        for_matches(cxx_throw_expr(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let ExprKind::Throw(Some(value)) = tree[id].kind else { return None };
    let constructor = construction(tree, value)?.constructor;
    (tree.transfers_own_class(constructor, false) && copy_may_throw(tree, tree[value].ty))
        .then_some(())?;
    context.report(value, "copying this exception may throw");
    Some(())
}

fn copy_may_throw(tree: &Tree, ty: Type) -> bool {
    let Some(class) = tree.ast.record_of(tree.ast.innermost_element(ty)) else { return false };
    let written = tree.written_constructors(class).find(|&it| {
        tree.transfers_own_class(it, false) && !has_flag(tree, it, FunctionFlags::DEFAULTED)
    });
    written.map_or_else(
        || tree.subobject_types(class).any(|it| copy_may_throw(tree, it)),
        |it| may_throw(tree, it),
    )
}
