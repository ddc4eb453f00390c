use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `static_assert` with an empty message.

```cpp
static_assert(sizeof(int) >= 2, \"\");
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx17),
    ..Builtin::new("modernize-unary-static-assert", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    for token in own_tokens(tree)
        .filter(|&it| tree.token_kind(it) == TokenKind::KwStaticAssert && !tree.is_macro_token(it))
    {
        let close = tree.closing_token(token + 1);
        if spells(tree, close - 2, &[",", "\"\""]) && !tree.is_macro_token(close - 1) {
            context.report(token, "this message is empty").fix(
                Safe,
                "Remove it",
                tree.replace(Span::new(close - 2, close), ""),
            );
        }
    }
    Some(())
}
