use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `std::make_pair` with template arguments, which defeat its purpose.

```cpp
std::pair<int, int> origin = std::make_pair<int, int>(0, 0);
std::pair<long, int> wide = std::make_pair<long, int>(0, 0);
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("google-build-explicit-make-pair", PAGE, || {
        for_matches(library_call(&["make_pair"]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let ExprKind::Call { callee, .. } = tree[id].kind else { return None };
    let open = tree.find_token(tree[callee].span, TokenKind::Less)?;
    let is_exact =
        tree.arguments(id).iter().all(|&it| bare_type(tree, it).same_unqualified(tree[it].ty));
    let edits = if is_exact {
        tree.replace(Span::new(open, tree[callee].span.end), "")
    } else {
        tree.replace(open - 1, "pair")
    };
    context.report(id, "'make_pair' is there to deduce its types").fix(
        Safe,
        "Deduce them, or name 'pair'",
        edits,
    );
    Some(())
}
