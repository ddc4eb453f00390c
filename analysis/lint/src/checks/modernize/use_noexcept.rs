use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a dynamic exception specification, such as `throw()`.

```cpp
void quiet() throw();
void loud() throw(int);
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &[
        LintOption::new(
            "ReplacementString",
            Form::Text,
            "",
            "What to write for `throw()`, such as a macro.",
        ),
        LintOption::flag(
            "UseNoexceptFalse",
            true,
            "Write `noexcept(false)` for a list of types, rather than nothing.",
        ),
    ],
    ..Builtin::new("modernize-use-noexcept", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    let tested = |close: u32| {
        (0..close)
            .rev()
            .find(|&it| tree.token_kind(it) == TokenKind::LParen && tree.closing_token(it) == close)
            .is_some_and(|open| {
                matches!(
                    tree.token_kind(open - 1),
                    TokenKind::KwIf
                        | TokenKind::KwWhile
                        | TokenKind::KwFor
                        | TokenKind::KwConstexpr
                )
            })
    };
    for token in own_tokens(tree).filter(|&it| {
        tree.token_kind(it) == TokenKind::KwThrow && tree.token_kind(it + 1) == TokenKind::LParen
    }) {
        let follows_declarator = match tree.token_kind(token - 1) {
            TokenKind::RParen => !tested(token - 1),
            kind => matches!(kind, TokenKind::KwConst | TokenKind::KwVolatile | TokenKind::Amp),
        };
        if !follows_declarator {
            continue;
        }
        let whole = Span::new(token, tree.closing_token(token + 1) + 1);
        let replacement = match (whole.len() == 3, context.options.text("ReplacementString")) {
            (true, "") => "noexcept",
            (true, own) => own,
            _ if context.options.flag("UseNoexceptFalse") => "noexcept(false)",
            _ => "",
        };
        let edits = (!tree.is_macro_token(token)).then(|| tree.replace(whole, replacement));
        context.report(whole, "dynamic exception specifications are deprecated").fix(
            safe_if(whole.len() == 3),
            "Use 'noexcept'",
            edits,
        );
    }
    Some(())
}
