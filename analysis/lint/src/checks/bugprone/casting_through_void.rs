use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a cast between pointer types by way of `void *`.

It is a `reinterpret_cast` that does not look like one.

```cpp
int *bits(float *value) { return static_cast<int *>(static_cast<void *>(value)); }
```
";

pub(crate) const LINT: Builtin = Builtin::new("bugprone-casting-through-void", PAGE, || {
    for_matches(explicit_cast_expr(&[]), check)
});

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let middle = tree.bare(cast_source(tree, id)?);
    let is_void = |it: ExprId| tree.ast.pointee(tree[it].ty).is_some_and(Type::is_void);
    (is_void(middle) && !is_void(id) && !tree[id].ty.is_void()).then_some(())?;
    let source = cast_source(tree, middle)?;
    if is_void(source) || tree.is_null_pointer(middle) {
        return None;
    }
    context.report(id, "this casts through 'void *'");
    Some(())
}
