use crate::checks::prelude::*;

const PAGE: &str = "\
Finds arithmetic on a pointer to a class that has virtual functions and is not final.

If the objects are of a derived class, the step has the wrong size.

```cpp
Shape *second(Shape *all) { return all + 1; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    options: &[LintOption::flag(
        "IgnoreInheritedVirtualFunctions",
        false,
        "Report only classes that declare a virtual function themselves.",
    )],
    ..Builtin::new("bugprone-pointer-arithmetic-on-polymorphic-object", PAGE, || {
        for_matches(
            any_of(&[
                array_subscript_expr(&[]),
                binary_operator(&[has_any_operator_name(&["+", "-", "+=", "-="])]),
                unary_operator(&[has_any_operator_name(&["++", "--"])]),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let operands = tree
        .operands(id)
        .map_or_else(|| Vec::from_iter(tree.unary_operand(id)), |(a, b)| vec![a, b]);
    let (pointer, class) = operands
        .into_iter()
        .find_map(|it| Some((it, tree.ast.record_of(tree.ast.pointee(tree[it].ty)?)?)))?;
    (tree.ast.record_flags(class) & (RecordFlags::POLYMORPHIC | RecordFlags::FINAL)
        == RecordFlags::POLYMORPHIC
        && !is_loop_machinery(tree, id))
    .then_some(())?;
    (!context.options.flag("IgnoreInheritedVirtualFunctions")
        || written_methods(tree, class).any(|it| has_flag(tree, it, FunctionFlags::VIRTUAL)))
    .then_some(())?;
    context.report(
        pointer,
        format!(
            "arithmetic on a pointer to '{}', which may point to a derived class",
            tree.decl_name(class)
        ),
    );
    Some(())
}
