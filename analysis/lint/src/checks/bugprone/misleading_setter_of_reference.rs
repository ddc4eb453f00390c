use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a setter that takes a pointer, and assigns what it points to through a reference member.

It looks as if it made the member refer to another object.

```cpp
void set_model(int *other) { model = *other; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-misleading-setter-of-reference", PAGE, || {
        for_matches(cxx_method_decl(&[parameter_count_is(1), is_public()]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let (BinaryOperator::Assign, target, value) =
        operation(tree, only_expression(tree, written_body(tree, id)?)?)?
    else {
        return None;
    };
    let field = own_field(tree, target).filter(|&it| {
        tree.ast.is_reference(tree.ast.type_of(it)) && tree[it].access != Access::Public
    })?;
    (tree.named(unary(tree, value, UnaryOperator::Deref)?) == Some(parameters(tree, id)[0]))
        .then_some(())?;
    context.report(
        id,
        format!(
            "this changes the object that '{}' refers to, and not the reference",
            tree.decl_name(field)
        ),
    );
    Some(())
}
