use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a string that is constructed from arguments which cannot be meant.

They are swapped, a length is zero, negative, huge or past the end of a literal, or the text is
null.

```cpp
std::string rule('-', 40);
std::string word(\"abc\", 10);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    options: &[
        LintOption::flag("WarnOnLargeLength", true, "Report a huge length."),
        LintOption::new(
            "LargeLengthThreshold",
            Form::Number,
            "8388608",
            "The greatest length that is not huge.",
        ),
        LintOption::new(
            "StringNames",
            Form::Text,
            "::std::basic_string;::std::basic_string_view",
            "The classes of strings.",
        ),
    ],
    ..Builtin::new("bugprone-string-constructor", PAGE, || {
        for_matches(cxx_construct_expr(&[argument_count_at_least(1)]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    tree.is_class(tree[id].ty, &context.options.list("StringNames")).then_some(())?;
    let first = argument(tree, id, 0)?;
    let Some(second) = argument(tree, id, 1) else {
        (tree.ast.is_pointer(tree[first].ty) && tree.is_null_pointer(first)).then_some(())?;
        context.report(id, "a string is constructed from a null pointer");
        return None;
    };
    let is_fill = tree.ast.is_integral(tree[first].ty) && tree.ast.is_integral(tree[second].ty);
    if is_fill && tree.kind(tree.bare(first).into()) == Kind::CharacterLiteral {
        let edits = tree
            .text(first)
            .zip(tree.text(second))
            .map(|(a, b)| tree.replace(first, b).and(tree.replace(second, a)));
        context.report(id, "the character and the count are swapped").fix(
            Unsafe,
            "Swap them",
            edits,
        );
        return None;
    }
    (is_fill || tree.ast.is_pointer(tree[first].ty) && tree.ast.is_integral(tree[second].ty))
        .then_some(())?;
    let length = if is_fill { first } else { second };
    let literal = || {
        let variable = named_variable(tree, first)
            .filter(|_| target_type(tree, first).is_some_and(Type::is_const));
        literal_bytes(tree, variable.and_then(|it| tree.initializer(it)).unwrap_or(first))
    };
    let fault = match integer_literal_value(tree, length) {
        None if unary(tree, length, UnaryOperator::Minus)
            .and_then(|it| integer_literal_value(tree, it))
            .is_some() =>
        {
            "negative"
        }
        Some(0) => "zero",
        Some(count)
            if context.options.flag("WarnOnLargeLength")
                && count > context.options.number("LargeLengthThreshold").into() =>
        {
            "huge"
        }
        Some(count) if count > literal()?.len() as u64 => "greater than that of the literal",
        _ => return None,
    };
    context.report(id, format!("the string's length is {fault}"));
    Some(())
}
