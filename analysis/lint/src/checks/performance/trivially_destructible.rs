use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a destructor that is defaulted outside its class, and would be trivial if it were defaulted inside.

```cpp
struct Point { ~Point(); int x; };
Point::~Point() = default;
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: |language| language.at_least(Standard::Cxx11),
    ..Builtin::new("performance-trivially-destructible", PAGE, || {
        for_matches(cxx_destructor_decl(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let first = tree[id]
        .first
        .filter(|_| tree.ast.function_flags(id).contains(FunctionFlags::DEFAULTED))?;
    if has_flag(tree, id, FunctionFlags::VIRTUAL)
        || tree.subobject_types(tree.ast.parent_record(id)?).any(|it| tree.has_destructor(it))
    {
        return None;
    }
    let end =
        tree[id].span.end + u32::from(tree.token_kind(tree[id].span.end) == TokenKind::Semicolon);
    let edits = tree
        .insert_after(parameter_list(tree, first)?, " = default")
        .and(tree.remove(Span::new(tree[id].span.start, end)));
    let is_plain = tree.token_kind(parameter_list(tree, first)?.end) == TokenKind::Semicolon;
    // A trivial destructor changes how the class is passed between libraries.
    context.report(tree[first].name_token, "this destructor could be trivial").fix(
        Unsafe,
        "Default it here",
        is_plain.then_some(edits),
    );
    Some(())
}
