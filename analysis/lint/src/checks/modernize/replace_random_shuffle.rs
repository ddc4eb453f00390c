use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `std::random_shuffle`, which C++17 removed.

```cpp
void mix(std::vector<int> &cards) { std::random_shuffle(cards.begin(), cards.end()); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    ..Builtin::new("modernize-replace-random-shuffle", PAGE, || {
        for_matches(library_call(&["random_shuffle"]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (ExprKind::Call { callee, .. }, last) = (&tree[id].kind, argument(tree, id, 1)?) else {
        return None;
    };
    let engine = ", std::mt19937(std::random_device()()))";
    let edits = tree
        .replace(*callee, "std::shuffle")
        .and(tree.replace(Span::new(tree[last].span.end, tree[id].span.end), engine))
        .and(include_header(tree, tree[id].span.start, "<random>"));
    context.report(id, "'std::random_shuffle' is gone in C++17").fix(
        Unsafe,
        "Call 'std::shuffle'",
        edits,
    );
    Some(())
}
