use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an integer literal that is used as a `bool`.

```cpp
bool ready = 1;
bool idle = static_cast<bool>(0);
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    options: &[LintOption::flag("IgnoreMacros", true, "Leave macros alone.")],
    ..Builtin::new("modernize-use-bool-literals", PAGE, || for_matches(integer_literal(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let mut value = tree.dressed(id);
    if let Some(choice) = user(tree, id).filter(|&it| matches!(tree[it].kind, ExprKind::Conditional { condition, .. } if condition != value)) {
    value = tree.dressed(choice);
}
    tree[value].ty.is_bool().then_some(())?;
    let cast = tree
        .parent(value)
        .and_then(Node::expr)
        .filter(|&it| matches!(tree[it].kind, ExprKind::Cast { .. }) && tree.bare(value) == id);
    let whole = cast.unwrap_or(id);
    if tree.is_from_macro(whole) && context.options.flag("IgnoreMacros") {
        return None;
    }
    let word = if integer_literal_value(tree, id)? == 0 { "false" } else { "true" };
    context.report(whole, format!("this integer stands for '{word}'")).fix(
        Safe,
        format!("Write '{word}'"),
        (!tree.is_from_macro(whole)).then(|| tree.replace(whole, word)),
    );
    Some(())
}
