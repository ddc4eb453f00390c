use crate::checks::prelude::*;

const PAGE: &str = "\
Finds the old types of `std::ios_base`, which C++17 removed.

```cpp
std::ios_base::open_mode old_mode;
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("modernize-deprecated-ios-base-aliases", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    for token in own_tokens(tree).filter(|&it| {
        tree.token_kind(it) == TokenKind::ColonColon
            && matches!(tree.spelling(it.saturating_sub(1)), "ios_base" | "ios")
    }) {
        let replacement = match tree.spelling(token + 1) {
            "io_state" => Some("iostate"),
            "open_mode" => Some("openmode"),
            "seek_dir" => Some("seekdir"),
            "streamoff" | "streampos" => None,
            _ => continue,
        };
        context
            .report(token + 1, format!("'ios_base::{}' is gone in C++17", tree.spelling(token + 1)))
            .fix(Unsafe, "Use its successor", replacement.map(|it| tree.replace(token + 1, it)));
    }
    Some(())
}
