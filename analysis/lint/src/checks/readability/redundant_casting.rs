use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a cast to the type that its operand has already.

```cpp
int same(int n) { return static_cast<int>(n); }
int sum(int a, int b) { return (int)(a + b) * 2; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[
        LintOption::flag("IgnoreMacros", true, "Leave macros alone."),
        LintOption::flag(
            "IgnoreTypeAliases",
            false,
            "Also report a cast between two names of one type.",
        ),
    ],
    ..Builtin::new("readability-redundant-casting", PAGE, || {
        for_matches(explicit_cast_expr(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let source = cast_source(tree, id)?;
    (tree[source].ty.same_unqualified(tree[id].ty)
        && tree.ast.is_scalar(tree[id].ty)
        && tree[id].category == Category::PrValue
        && !tree.is_bit_field(source))
    .then_some(())?;
    if context.options.flag("IgnoreMacros")
        && (tree.is_from_macro(id) || tree.has_macro_token(tree[source].span))
        || tree.token_kind(tree[id].span.end - 1) == TokenKind::RBrace
    {
        return None;
    }
    let name =
        |it: ExprId| tree.type_name(it.into()).map(|it| it.trim_start_matches("const ").to_owned());
    // The type of arithmetic follows from its operands, which differ between targets.
    let is_plain = |it: ExprId| name(tree.bare(it)) == name(id);
    (context.options.flag("IgnoreTypeAliases")
        || binary(tree, source).map_or(is_plain(source), |(operator, a, b)| {
            compares(operator) || is_plain(a) && is_plain(b)
        }))
    .then_some(())?;
    let text = tree.operand_text(tree.bare(source), tree.precedence_needed_at(id));
    // The cast makes a copy, to which a reference may be bound.
    let is_value = tree[tree.dressed(id)].category == Category::PrValue;
    context.report(id, "the operand has this type already").fix(
        safe_if(is_value),
        "Remove the cast",
        text.map(|it| tree.replace(id, it)),
    );
    Some(())
}
