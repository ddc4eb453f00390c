use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a constructor with an unconstrained forwarding reference.

It is a better match than the copy constructor for an object that is not const.

```cpp
struct Name { template <class T> Name(T &&text) {} };
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: |language| language.at_least(Standard::Cxx11),
    ..Builtin::new("bugprone-forwarding-reference-overload", PAGE, || {
        for_matches(function_template_decl(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let (class, span) = (tree.ast.parent_record(id)?, tree[id].span);
    (tree[id].name == DeclName::Constructor).then_some(())?;
    let open = tree[id].name_token + 1;
    let close = tree.closing_token(open);
    (tree.token_kind(open + 2) == TokenKind::AmpAmp
        && is_template_parameter(tree, id, tree.spelling(open + 1)))
    .then_some(())?;
    let is_constrained = (span.start..=close + 1).any(|it| {
        tree.spelling(it).starts_with("enable_if") || tree.token_kind(it) == TokenKind::KwRequires
    });
    let rest = tree.find_token(Span::new(open + 1, close), TokenKind::Comma);
    if is_constrained
        || tree.token_kind(open + 3) == TokenKind::Ellipsis
        || rest.is_some_and(|it| {
            tree.token_kind(it) == TokenKind::Comma
                && tree.find_token(Span::new(it, close), TokenKind::Equal).is_none()
        })
    {
        return None;
    }
    let copies = [false, true].map(|is_move| {
        tree.written_constructors(class).find(|&it| tree.transfers_own_class(it, is_move))
    });
    let is_hidden = |it: DeclId| {
        tree[it].access == Access::Private || has_flag(tree, it, FunctionFlags::DELETED)
    };
    if copies.iter().any(Option::is_some) && copies.into_iter().flatten().all(is_hidden) {
        return None;
    }
    context.report(
        tree[id].name_token,
        "this constructor can take the place of the copy and move constructors",
    );
    Some(())
}
