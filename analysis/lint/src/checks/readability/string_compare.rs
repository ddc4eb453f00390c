use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `compare` on strings that only tests whether they are equal.

```cpp
bool is_yes(const std::string &word) { return word.compare(\"yes\") == 0; }
bool is_no(const std::string &word) { return !word.compare(\"no\"); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    options: &[LintOption::new(
        "StringLikeClasses",
        Form::Text,
        "::std::basic_string;::std::basic_string_view",
        "The classes of strings.",
    )],
    ..Builtin::new("readability-string-compare", PAGE, || {
        for_matches(cxx_member_call_expr(&[argument_count_is(1), method_call(&["compare"])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    tree.is_class(tree.object_type(id)?, &context.options.list("StringLikeClasses"))
        .then_some(())?;
    let test = user(tree, id).and_then(|it| Some((it, binary(tree, it)?))).filter(
        |(_, (operator, a, b))| {
            matches!(operator, BinaryOperator::Equal | BinaryOperator::NotEqual)
                && [a, b].into_iter().any(|&it| integer_literal_value(tree, it) == Some(0))
        },
    );
    (test.is_some() || tree[tree.dressed(id)].ty.is_bool()).then_some(())?;
    let edits = test.and_then(|(whole, _)| {
        let other = tree.operand_text(argument(tree, id, 0)?, Precedence::Arithmetic)?;
        Some(tree.replace(
            whole,
            format!("{} {} {other}", tree.object_text(id)?, tree.operator_name(whole.into())?),
        ))
    });
    context
        .report(test.map_or(id, |it| it.0), "'==' or '!=' says this more plainly than 'compare'")
        .fix(Safe, "Use the operator", edits);
    Some(())
}
