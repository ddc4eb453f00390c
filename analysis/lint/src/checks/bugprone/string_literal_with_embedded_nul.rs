use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a literal with a NUL in it that becomes a `std::string`, or that has `\\0x` for `\\x`.

The string ends at the NUL.

```cpp
std::string cut = \"key\\0value\";
const char bytes[] = \"\\0x12\";
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    ..Builtin::new("bugprone-string-literal-with-embedded-nul", PAGE, || {
        for_matches(string_literal(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let bytes = literal_bytes(tree, id).filter(|it| {
        it.contains(&0) && tree.ast.size_of(tree.ast.innermost_element(tree[id].ty)) == Some(1)
    })?;
    if bytes
        .array_windows()
        .any(|&[a, b, c, d]| a == 0 && b == b'x' && c.is_ascii_digit() && d.is_ascii_digit())
    {
        context.report(id, "'\\0x' is a NUL and a letter, and no hexadecimal escape");
        return None;
    }
    let call = user(tree, id)?;
    let is_text = |ty| is_std_class(tree, ty, &["basic_string", "basic_string_view"]);
    let is_cut = match tree[call].kind {
        ExprKind::Construct(_) => is_text(tree[call].ty) && tree.written_arguments(call).len() == 1,
        ExprKind::OperatorCall { .. } => {
            tree.arguments(call).iter().any(|&it| is_text(tree[it].ty))
        }
        _ => false,
    };
    is_cut.then_some(())?;
    context.report(id, "the string ends at the NUL within this literal");
    Some(())
}
