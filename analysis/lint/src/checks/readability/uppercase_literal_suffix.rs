use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a number whose suffix is not in upper case, where `l` looks like `1`.

```c
long large = 1l;
float half = 0.5f;
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[
        LintOption::new(
            "NewSuffixes",
            Form::Text,
            "",
            "The only suffixes to ask for, spelled as wanted, such as `L;uL`.",
        ),
        LintOption::flag("IgnoreMacros", true, "Leave macros alone."),
    ],
    ..Builtin::new("readability-uppercase-literal-suffix", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    for token in own_tokens(tree).filter(|&it| tree.token_kind(it) == TokenKind::Number) {
        let text = tree.spelling(token);
        let is_hexadecimal = text.starts_with("0x") || text.starts_with("0X");
        let letters =
            if is_hexadecimal && !text.contains(['p', 'P']) { "uUlLzZ" } else { "uUlLzZfF" };
        let digits = text.trim_end_matches(|it| letters.contains(it));
        let suffix = &text[digits.len()..];
        if suffix.is_empty()
            || digits.contains('_')
            || tree.is_macro_token(token) && context.options.flag("IgnoreMacros")
        {
            continue;
        }
        let wanted = match context.options.list("NewSuffixes") {
            all if all.is_empty() => Some(suffix.to_uppercase()),
            all => all.into_iter().find(|it| it.eq_ignore_ascii_case(suffix)).map(str::to_owned),
        };
        if let Some(wanted) = wanted.filter(|it| it != suffix) {
            context
                .report(token, format!("the suffix '{suffix}' is to be spelled '{wanted}'"))
                .fix(Safe, "Respell it", tree.replace(token, format!("{digits}{wanted}")));
        }
    }
    Some(())
}
