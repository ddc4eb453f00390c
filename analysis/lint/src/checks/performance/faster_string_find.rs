use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a search for a string of one character.

The overload for a character is faster.

```cpp
path.find(\"/\");
path.rfind(\"'\", 3);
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
    ..Builtin::new("performance-faster-string-find", PAGE, || {
        for_matches(
            any_of(&[
                method_call(&[
                    "find",
                    "rfind",
                    "find_first_of",
                    "find_first_not_of",
                    "find_last_of",
                    "find_last_not_of",
                    "starts_with",
                    "ends_with",
                    "contains",
                ]),
                cxx_operator_call_expr(&[has_overloaded_operator_name("+=")]),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (ty, literal) = match tree.operands(id) {
        Some((text, literal)) => (tree[text].ty, literal),
        None => (
            tree.object_type(id).filter(|_| tree.written_arguments(id).len() < 3)?,
            argument(tree, id, 0)?,
        ),
    };
    let bytes = literal_bytes(tree, literal)?;
    (tree.is_class(ty, &context.options.list("StringLikeClasses"))
        && bytes.len() as u64 == tree.ast.size_of(target_type(tree, literal)?)?
        && bytes[0] != 0)
        .then_some(())?;
    let character = tree
        .text(literal)
        .filter(|_| tree[literal].span.len() == 1 && !tree.is_from_macro(literal))
        .and_then(|text| {
            let (prefix, body) =
                text.strip_suffix('"')?.split_once('"').filter(|it| !it.0.contains(['R', '8']))?;
            Some(format!("{prefix}'{}'", if body == "'" { "\\'" } else { body }))
        });
    context.report(literal, "a character would do for this string").fix(
        Safe,
        "Write a character",
        character.map(|it| tree.replace(literal, it)),
    );
    Some(())
}
