use crate::checks::prelude::*;

const PAGE: &str = "\
Finds parentheses around a name, a literal or other parentheses.

```c
int same(int n) { return (n); }
int twice(int n) { return ((n + 1)) * 2; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    fixes_instantiations: false,
    options: &[LintOption::new(
        "AllowedDecls",
        Form::Text,
        "std::max;std::min",
        "The names that they keep from being taken for macros.",
    )],
    ..Builtin::new("readability-redundant-parentheses", PAGE, || {
        for_matches(paren_expr(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let ExprKind::Paren(inner) = tree[id].kind else { return None };
    let inner = tree.ignore_implicit(inner);
    matches!(
        tree[inner].kind,
        ExprKind::Paren(_)
            | ExprKind::DeclRef(_)
            | ExprKind::IntegerLiteral(_)
            | ExprKind::FloatingLiteral(_)
            | ExprKind::CharacterLiteral(_)
            | ExprKind::BoolLiteral(_)
            | ExprKind::StringLiteral(_)
            | ExprKind::NullLiteral
    )
    .then_some(())?;
    if tree.has_macro_token(Span::new(tree[id].span.start, tree[inner].span.start + 1))
        || tree.is_macro_token(tree[id].span.end - 1)
        || matches!(tree.expr_of(tree.parent(id)?), Some(ExprKind::SizeOf { .. }))
    {
        return None;
    }
    if tree.named(inner).is_some_and(|it| {
        context.options.list("AllowedDecls").iter().any(|name| tree.has_name(it, name))
    }) {
        return None;
    }
    // Around a function they hold off macros and other lookups, and `decltype(auto)` sees them too.
    let matters = tree.ast.is_function(tree[inner].ty)
        || tree
            .enclosing_function(id)
            .is_some_and(|it| has_flag(tree, it, FunctionFlags::DEDUCED_RESULT))
        || tree.token_kind(tree[id].span.start - 2) == TokenKind::KwAuto;
    context.report(id, "these parentheses have no effect").fix(
        safe_if(!matters),
        "Remove them",
        tree.rewrap(tree[id].span, tree[inner].span, "", ""),
    );
    Some(())
}
