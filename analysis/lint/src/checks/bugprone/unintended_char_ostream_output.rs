use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `uint8_t` or `int8_t` that is written to a stream, which prints it as a character.

```cpp
void show(std::ostream &out, uint8_t level) { out << level; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    options: &[LintOption::new(
        "AllowedTypes",
        Form::Text,
        "unsigned char;signed char",
        "The types, as they are written, that are meant as characters.",
    )],
    ..Builtin::new("bugprone-unintended-char-ostream-output", PAGE, || {
        for_matches(cxx_operator_call_expr(&[has_overloaded_operator_name("<<")]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (stream, value) = tree.operands(id)?;
    (is_std_class(tree, tree[stream].ty, &["basic_ostream"])
        && matches!(
            tree.ast.kind(tree[value].ty),
            TypeKind::Int(IntKind::SignedChar | IntKind::UnsignedChar)
        ))
    .then_some(())?;
    let name = tree.type_name(tree.bare(value).into())?;
    if context.options.list("AllowedTypes").contains(&name.trim_start_matches("const ")) {
        return None;
    }
    let wide = if is_signed(tree, tree[value].ty) { "int" } else { "unsigned int" };
    let edits =
        tree.rewrap(tree[value].span, tree[value].span, &format!("static_cast<{wide}>("), ")");
    context
        .report(tree.operator_token(id), "this number is printed as a character")
        .fix(Unsafe, "Widen it", edits);
    Some(())
}
