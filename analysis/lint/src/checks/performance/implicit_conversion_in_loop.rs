use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a const reference in a range-based `for` that binds to a converted copy of each element.

```cpp
for (const std::pair<int, std::string> &entry : names) {}
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: |language| language.at_least(Standard::Cxx11),
    ..Builtin::new("performance-implicit-conversion-in-loop", PAGE, || {
        for_matches(cxx_for_range_stmt(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let variable = tree.loop_variable(id.into())?;
    let ExprKind::MaterializeTemporary { value, .. } = tree[tree.initializer(variable)?].kind
    else {
        return None;
    };
    tree.ast.referee(tree.ast.type_of(variable))?.is_const().then_some(())?;
    tree.expressions(value)
        .any(|it| {
            matches!(
                tree[it].kind,
                ExprKind::Cast {
                    kind: CastKind::ConstructorConversion | CastKind::UserDefinedConversion,
                    ..
                }
            ) || it == value && matches!(tree[it].kind, ExprKind::Construct(_))
        })
        .then_some(())?;
    context.report(
        tree[variable].name_token,
        format!("'{}' refers to a converted copy of each element", tree.decl_name(variable)),
    );
    Some(())
}
