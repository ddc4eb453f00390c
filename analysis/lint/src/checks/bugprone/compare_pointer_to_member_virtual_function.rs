use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a comparison with a pointer to a virtual member function.

Its result is unspecified, unless the other operand is null.

```cpp
bool is_run(void (Task::*step)()) { return step == &Task::run; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-compare-pointer-to-member-virtual-function", PAGE, || {
        for_matches(binary_operator(&[has_any_operator_name(&["==", "!="])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (_, left, right) = binary(tree, id)?;
    let TypeKind::MemberPointer { class, pointee } = tree.ast.kind(tree[left].ty) else {
        return None;
    };
    if tree.is_null_pointer(left) || tree.is_null_pointer(right) {
        return None;
    }
    let named: Vec<_> = [left, right]
        .into_iter()
        .filter_map(|it| tree.named(unary(tree, it, UnaryOperator::AddressOf)?))
        .collect();
    let is_virtual = |it: DeclId| has_flag(tree, it, FunctionFlags::VIRTUAL);
    let could_be = |it: DeclId| {
        is_virtual(it) && tree[it].name != DeclName::Destructor && tree.ast.type_of(it) == pointee
    };
    (named.iter().any(|&it| is_virtual(it))
        || named.len() < 2 && written_methods(tree, tree.ast.record_of(class)?).any(could_be))
    .then_some(())?;
    context.report(
        tree.operator_token(id),
        "the result of comparing a pointer to a virtual function is unspecified",
    );
    Some(())
}
