use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a guard object that has no name, and so is destroyed at once.

The last statement of a block is left alone.

```cpp
Lock(mutex + 1);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-unused-raii", PAGE, || {
        for_matches(any_of(&[cxx_temporary_object_expr(&[]), cxx_functional_cast_expr(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    (tree.has_destructor(tree[id].ty) && is_discarded(tree, id) && !tree.is_from_macro(id))
        .then_some(())?;
    let block = holder(tree, id).filter(|&it| tree.kind(it) == Kind::CompoundStmt)?;
    if tree.children(block).last() == Some(&tree.dressed(id).into()) {
        return None;
    }
    let open = (tree[id].span.start..tree[id].span.end).find(|&it| {
        it + 1 < tree[id].span.end && tree.closing_token(it) + 1 == tree[id].span.end
    })?;
    let edits = match spells(tree, open, &["(", ")"]) {
        true => tree.replace(Span::new(open, open + 2), " guard"),
        false => tree.insert_before(open, " guard"),
    };
    context.report(id, "this object is destroyed as soon as it is made").fix(
        Unsafe,
        "Give it a name",
        edits,
    );
    Some(())
}
