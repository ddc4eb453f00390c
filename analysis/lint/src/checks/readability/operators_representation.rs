use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an operator that is not spelled as the options ask, such as `&&` for `and`.

Without options it reports nothing.

```cpp
bool both(bool a, bool b) { return a && b; }
bool neither(bool a) { return !a; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    options: &[
        LintOption::new(
            "BinaryOperators",
            Form::Text,
            "",
            "The spellings to use for built-in operators, such as `and;or;not`.",
        ),
        LintOption::new("OverloadedOperators", Form::Text, "", "The same for overloaded ones."),
    ],
    ..Builtin::new("readability-operators-representation", PAGE, || {
        for_matches(
            any_of(&[binary_operator(&[]), unary_operator(&[]), cxx_operator_call_expr(&[])]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    const PAIRS: [[&str; 2]; 11] = [
        ["&&", "and"],
        ["||", "or"],
        ["!", "not"],
        ["!=", "not_eq"],
        ["&", "bitand"],
        ["|", "bitor"],
        ["^", "xor"],
        ["~", "compl"],
        ["&=", "and_eq"],
        ["|=", "or_eq"],
        ["^=", "xor_eq"],
    ];
    let option = if matches!(tree[id].kind, ExprKind::OperatorCall { .. }) {
        "OverloadedOperators"
    } else {
        "BinaryOperators"
    };
    let token = tree.operator_token(id);
    if context.options.text(option).is_empty()
        || tree.is_macro_token(token)
        || unary(tree, id, UnaryOperator::AddressOf).is_some()
    {
        return None;
    }
    let written = tree.spelling(token);
    let wanted = PAIRS
        .into_iter()
        .find(|it| it.contains(&written))?
        .into_iter()
        .find(|it| *it != written && context.options.list(option).contains(it))?;
    context.report(token, format!("'{written}' is to be spelled '{wanted}'")).fix(
        Safe,
        "Respell it",
        tree.replace(token, wanted),
    );
    Some(())
}
