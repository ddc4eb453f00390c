use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a search by a general algorithm over a whole set or map.

The container's own method needs no linear walk.

```cpp
bool has(std::set<int> &ids, int id) { return std::find(ids.begin(), ids.end(), id) != ids.end(); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    ..Builtin::new("performance-inefficient-algorithm", PAGE, || {
        for_matches(
            library_call(&["find", "count", "equal_range", "lower_bound", "upper_bound"]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let &[first, last, value] = tree.written_arguments(id) else { return None };
    let container = object_of(tree, first, &["begin", "cbegin"])?;
    tree.same_expression(container, object_of(tree, last, &["end", "cend"])?).then_some(())?;
    let ty = tree.object_type(tree.written(first))?;
    let (class, name) = (
        tree.decl_name(tree.ast.record_of(ty).filter(|&it| is_std(tree, it))?),
        callee_name(tree, id),
    );
    (class.ends_with("set") || class.ends_with("map")).then_some(())?;
    if class.starts_with("unordered") && name.ends_with("bound") {
        return None;
    }
    let has_key =
        tree.type_arguments(tree.ast.record_of(ty)?).next()?.same_unqualified(tree[value].ty);
    let call = access_text(tree, tree.written(first))
        .filter(|_| has_key && class.ends_with("set"))
        .map(|it| format!("{it}{name}("));
    // The container may have its own idea of equality.
    context.report(id, format!("the container's own '{name}' is faster")).fix(
        Unsafe,
        "Call it",
        call.map(|it| tree.rewrap(tree[id].span, tree[value].span, &it, ")")),
    );
    Some(())
}
