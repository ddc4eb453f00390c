use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a const local that is returned where the copy cannot be left out.

Without `const` it would be moved.

```cpp
const std::string name = read();
if (!name.empty()) return name;  // copies
return \"none\";
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &[LintOption::new(
        "AllowedTypes",
        Form::Patterns,
        "",
        "The types that may be copied.",
    )],
    ..Builtin::new("performance-no-automatic-move", PAGE, || for_matches(return_stmt(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let StmtKind::Return(Some(value)) = tree[id].kind else { return None };
    let source = *construction(tree, value)?.arguments.first()?;
    let variable = named_variable(tree, source)?;
    let (declared, ty) = (tree.ast.variable(variable)?, tree.ast.type_of(variable));
    (declared.duration == Duration::Automatic
        && !declared.is_parameter()
        && ty.is_const()
        && tree.is_expensive_to_copy(ty)
        && tree.is_movable(ty)
        && !context.options.is_allowed_type(tree, variable))
    .then_some(())?;
    let block = tree.ancestors(variable).nth(1)?;
    let returns_other = |it: Node| match tree.stmt_kind(it) {
        Some(&StmtKind::Return(Some(other))) => {
            tree[other].span.start > tree[variable].span.end
                && tree.named(tree.written(other)) != Some(variable)
        }
        _ => false,
    };
    (!ty.same_unqualified(tree[value].ty) || own_nodes(tree, block).into_iter().any(returns_other))
        .then_some(())?;
    context.report(
        source,
        format!("'{}' is const, so it is copied and not moved", tree.decl_name(variable)),
    );
    Some(())
}
