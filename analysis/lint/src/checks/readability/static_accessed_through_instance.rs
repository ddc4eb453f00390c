use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a static member or enumerator that is named through an object.

```cpp
int size(Pool &pool) { return pool.size; }
void drain(Pool *pool) { pool->drain(); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("readability-static-accessed-through-instance", PAGE, || {
        for_matches(member_expr(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let ExprKind::Member { base, member, .. } = tree[id].kind else { return None };
    if tree.ast.field(member).is_some()
        || has_flag(tree, member, FunctionFlags::METHOD)
        || tree.is_from_macro(id)
        || matches!(tree[tree.bare(base)].kind, ExprKind::This { is_implicit: true })
    {
        return None;
    }
    let class = tree
        .ast
        .record_of(tree.ast.pointee(bare_type(tree, base)).unwrap_or(bare_type(tree, base)))?;
    let is_nameable = [class].into_iter().chain(tree.ast.ancestors(class)).all(|it| {
        it == tree.ast.root
            || tree[it].name != DeclName::Anonymous
                && tree[it].access == Access::Public
                && tree[it].specialization.is_none()
                && tree.ast.function(it).is_none()
    });
    let edits = is_nameable.then(|| {
        tree.replace(
            Span::new(tree[id].span.start, tree[base].span.end + 1),
            format!("{}::", tree.ast.qualified_name(class)),
        )
    });
    context.report(id, format!("'{}' does not belong to the object", tree.decl_name(member))).fix(
        safe_if(!has_effects(tree, base)),
        "Name the class",
        edits,
    );
    Some(())
}
