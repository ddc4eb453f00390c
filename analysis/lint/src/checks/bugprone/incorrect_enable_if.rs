use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `std::enable_if<…>` without `::type` as the default of a template parameter.

That type always exists, so it constrains nothing.

```cpp
template <class T, class = std::enable_if<T::is_small>> void pack(T);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: |language| language.at_least(Standard::Cxx11),
    ..Builtin::new("bugprone-incorrect-enable-if", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    for token in own_tokens(tree).filter(|&it| tree.token_kind(it) == TokenKind::Equal) {
        if !matches!(tree.token_kind(token - 1), TokenKind::KwTypename | TokenKind::KwClass)
            || !spells(tree, token + 1, &["std", "::", "enable_if"])
        {
            continue;
        }
        let Some(close) = closing_angle(tree, token + 4)
            .filter(|&it| tree.token_kind(it + 1) != TokenKind::ColonColon)
        else {
            continue;
        };
        let edits = tree
            .ast
            .language
            .at_least(Standard::Cxx14)
            .then(|| tree.replace(token + 3, "enable_if_t"));
        context
            .report(
                Span::new(token + 1, close + 1),
                "'enable_if' without '::type' constrains nothing",
            )
            .fix(Unsafe, "Use 'enable_if_t'", edits);
    }
    Some(())
}
