use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a range-based `for` that copies each costly element only to read it.

```cpp
for (std::string name : names) total += name.size();
```

The fix takes a const reference. It is unsafe if the body could change the element meanwhile.
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    options: &[
        LintOption::flag(
            "WarnOnAllAutoCopies",
            false,
            "Report every copy into `auto`, however cheap.",
        ),
        LintOption::new(
            "AllowedTypes",
            Form::Patterns,
            "",
            "Patterns for the names of types to leave alone, separated by `;`.",
        ),
    ],
    ..Builtin::new("performance-for-range-copy", PAGE, || {
        let by_value = unless(has_type(has_canonical_type(reference_type(&[]))));
        for_matches(
            cxx_for_range_stmt(&[has_loop_variable(var_decl(&[by_value]).bind("element"))]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let element = found.get("element")?.decl()?;
    let variable = tree.ast.variable(element)?;
    let source = tree.written(variable.initializer?);
    let is_copy =
        tree[source].category == Category::LValue && tree[source].ty.same_unqualified(variable.ty);
    let is_any_auto = variable.flags.contains(VariableFlags::DEDUCED)
        && context.options.flag("WarnOnAllAutoCopies");
    let is_used = !tree.references(element).is_empty() || !variable.bindings.is_empty();
    if !is_copy
        || !is_any_auto && !tree.is_expensive_to_copy(variable.ty)
        || context.options.is_allowed_type(tree, element)
        || !variable.ty.is_const() && (!is_used || tree.may_be_mutated(element))
    {
        return None;
    }
    let is_safe = tree.has_silent_copies(variable.ty)
        && !tree.is_instantiated(found.root())
        && !tree.effects(tree.body(found.root())?).writes_memory;
    let bracket = tree.find_token(tree[element].span, TokenKind::LBracket);
    let place =
        bracket.filter(|_| !variable.bindings.is_empty()).unwrap_or(tree[element].name_token);
    let finding = context.report(place, "each element is copied but only read");
    finding.fix(safe_if(is_safe), "Take a const reference", tree.as_const_reference(element));
    Some(())
}
