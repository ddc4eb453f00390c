use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a number that is assigned or appended to a string, where it becomes one character.

```cpp
text += count;
text = 7;
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-string-integer-assignment", PAGE, || {
        for_matches(
            cxx_operator_call_expr(&[has_any_overloaded_operator_name(&["=", "+="])]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (text, value) = tree.operands(id)?;
    (tree.is_string(tree[text].ty)
        && is_character(tree, tree[value].ty)
        && tree.ast.is_integral(bare_type(tree, value)))
    .then_some(())?;
    if looks_like_character(tree, value) || calls_library(tree, value, &["tolower", "toupper"]) {
        return None;
    }
    let replacement = match integer_literal_value(tree, value) {
        _ if tree[value].ty != Type::CHAR || tree.is_from_macro(value) => None,
        Some(digit @ 0..=9) => Some(format!("'{digit}'")),
        Some(number) => Some(format!("\"{number}\"")),
        None => tree
            .text(value)
            .filter(|_| tree.ast.language.at_least(Standard::Cxx11))
            .map(|it| format!("std::to_string({it})")),
    };
    context.report(value, "this number becomes a single character of the string").fix(
        Unsafe,
        "Write its digits",
        replacement.map(|it| tree.replace(value, it)),
    );
    Some(())
}

fn looks_like_character(tree: &Tree, id: ExprId) -> bool {
    let constant = |it| tree.ast.fold_integer(it);
    is_character(tree, bare_type(tree, id))
        || match (binary(tree, id), &tree[tree.bare(id)].kind) {
            (Some((BinaryOperator::Add | BinaryOperator::BitOr, a, b)), _) => {
                looks_like_character(tree, a) || looks_like_character(tree, b)
            }
            (Some((BinaryOperator::BitAnd, a, b)), _) => {
                [a, b].into_iter().any(|it| constant(it).is_some_and(|it| (0..256).contains(&it)))
            }
            (Some((BinaryOperator::Remainder, a, _)), _) => looks_like_character(tree, a),
            (_, &ExprKind::Conditional { then, otherwise, .. }) => [then, otherwise]
                .into_iter()
                .all(|it| looks_like_character(tree, it) || constant(it).is_some()),
            _ => false,
        }
}
