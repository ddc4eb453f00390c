use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a functor such as `std::less<int>`, whose type can be left out.

The fix is unsafe, since the operands are then no longer converted to that type.

```cpp
std::set<int, std::greater<int>> descending;
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx14),
    ..Builtin::new("modernize-use-transparent-functors", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    const FUNCTORS: &str =
        "plus minus multiplies divides modulus negate equal_to not_equal_to greater less
    greater_equal less_equal logical_and logical_or logical_not bit_and bit_or bit_xor bit_not";
    for token in own_tokens(tree).filter(|&it| {
        tree.token_kind(it) == TokenKind::ColonColon && tree.token_kind(it + 2) == TokenKind::Less
    }) {
        if tree.spelling(token.saturating_sub(1)) != "std"
            || !FUNCTORS.split_whitespace().any(|it| it == tree.spelling(token + 1))
        {
            continue;
        }
        let Some(close) = closing_angle(tree, token + 2) else { continue };
        let inner = Span::new(token + 3, close);
        let is_used = matches!(tree.token_kind(close + 1), TokenKind::LParen | TokenKind::LBrace)
            || matches!(tree.token_kind(token - 2), TokenKind::Comma | TokenKind::Less);
        // Pointers to characters would be compared as such, and not as strings.
        if inner.is_empty()
            || tree.token_kind(inner.start) == TokenKind::KwVoid
            || !is_used
            || tree.token_kind(close - 1) == TokenKind::Star
        {
            continue;
        }
        let edits = (!(inner.start..inner.end).any(|it| tree.token_kind(it) == TokenKind::Less))
            .then(|| tree.replace(inner, ""));
        context
            .report(
                Span::new(token - 1, close + 1),
                format!("'{}<>' works for any type", tree.spelling(token + 1)),
            )
            .fix(Unsafe, "Leave out the type", edits);
    }
    Some(())
}
