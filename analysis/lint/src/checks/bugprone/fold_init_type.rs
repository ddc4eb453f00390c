use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a fold whose initial value has a type that cannot hold the elements.

The sum has the type of that value, so each step truncates.

```cpp
double total = std::accumulate(prices.begin(), prices.end(), 0);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-fold-init-type", PAGE, || {
        for_matches(library_call(&["accumulate", "reduce", "inner_product"]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let arguments = tree.written_arguments(id);
    let element = |&it: &ExprId| element_type(tree, tree[it].ty);
    let count = arguments
        .iter()
        .skip_while(|it| element(it).is_none())
        .take_while(|it| element(it).is_some())
        .count();
    let start = tree[*arguments.last()?].ty;
    (count >= 2 && tree.ast.is_arithmetic(start)).then_some(())?;
    let loses = |from: Type| match (tree.ast.is_floating(from), tree.ast.is_floating(start)) {
        (true, false) => true,
        (false, false) if is_signed(tree, from) != is_signed(tree, start) => {
            tree.ast.size_of(start) <= tree.ast.size_of(from)
        }
        _ => tree.ast.size_of(start) < tree.ast.size_of(from),
    };
    let lost =
        arguments.iter().filter_map(element).find(|&it| tree.ast.is_arithmetic(it) && loses(it))?;
    context.report(
        id,
        format!(
            "elements of type '{}' are folded into '{}'",
            tree.ast.type_name(lost.unqualified().canonical()),
            tree.ast.type_name(start)
        ),
    );
    Some(())
}

fn element_type(tree: &Tree, iterator: Type) -> Option<Type> {
    tree.ast.pointee(iterator).or_else(|| {
        let dereference = tree.methods_named(tree.ast.record_of(iterator)?, "operator*").next()?;
        Some(tree.ast.non_reference(tree.ast.function_type(dereference)?.result))
    })
}
