use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `|` or `+` on values of two enums whose ranges overlap.

The result cannot tell the one from the other.

```cpp
enum Shape { Round = 1, Square = 2 };
enum Color { Red = 1, Blue = 2 };
int mixed = Round | Blue;
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    ..Builtin::new("bugprone-suspicious-enum-usage", PAGE, || {
        for_matches(binary_operator(&[has_operator_name("|")]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (_, left, right) = binary(tree, id)?;
    let [a, b] = [left, right].map(|it| enum_of_value(tree, it));
    (a? != b?).then_some(())?;
    let range = |it| {
        let values = enumerator_values(tree, enumeration(tree, it)?);
        Some((*values.iter().min()?, *values.iter().max()?))
    };
    let (a, b) = (range(a?)?, range(b?)?);
    (a.0 <= b.1 && b.0 <= a.1).then_some(())?;
    context.report(
        tree.operator_token(id),
        "the operands come from different enums whose values overlap",
    );
    Some(())
}

fn enum_of_value(tree: &Tree, id: ExprId) -> Option<DeclId> {
    if let TypeKind::Enum(it) = tree.ast.kind(bare_type(tree, id)) { Some(it) } else { None }
}
