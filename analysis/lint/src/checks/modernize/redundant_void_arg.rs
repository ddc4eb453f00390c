use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `(void)` as a list of parameters, which in C++ means the same as `()`.

```cpp
int next(void);
typedef void (*Callback)(void);
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("modernize-redundant-void-arg", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    let mut c_until = 0;
    for token in own_tokens(tree) {
        if spells(tree, token.saturating_sub(2), &["extern", "\"C\""]) {
            c_until = c_until.max(tree.closing_token(token));
        }
        if tree.token_kind(token) != TokenKind::KwVoid
            || tree.token_kind(token - 1) != TokenKind::LParen
            || tree.token_kind(token + 1) != TokenKind::RParen
        {
            continue;
        }
        // After a cast comes an operand, and before one no name.
        let is_list =
            matches!(
                tree.token_kind(token + 2),
                TokenKind::Semicolon
                    | TokenKind::LBrace
                    | TokenKind::Comma
                    | TokenKind::RParen
                    | TokenKind::Equal
                    | TokenKind::Colon
                    | TokenKind::Greater
                    | TokenKind::GreaterGreater
                    | TokenKind::Arrow
                    | TokenKind::KwConst
                    | TokenKind::KwNoexcept
                    | TokenKind::KwAttribute
                    | TokenKind::KwMutable
            ) || matches!(tree.token_kind(token - 2), TokenKind::Identifier | TokenKind::RBracket);
        let is_operand = matches!(
            tree.token_kind(token - 2),
            TokenKind::KwSizeof | TokenKind::KwTypeid | TokenKind::KwAlignof | TokenKind::KwTypeof
        );
        if !is_list || is_operand || tree.is_macro_token(token) {
            continue;
        }
        let is_for_c = token < c_until || tree.may_be_shared_with_c(token);
        context.report(token, "'void' is needless in an empty list of parameters").fix(
            safe_if(!is_for_c),
            "Remove it",
            tree.replace(token, ""),
        );
    }
    Some(())
}
