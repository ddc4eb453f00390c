use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a copy constructor or copy assignment that changes its source.

```cpp
Handle(Handle &other) : id(other.id) { other.id = 0; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("bugprone-copy-constructor-mutates-argument", PAGE, || {
        for_matches(
            any_of(&[
                cxx_constructor_decl(&[is_copy_constructor()]),
                cxx_method_decl(&[is_copy_assignment_operator()]),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let source =
        *parameters(tree, id).first().filter(|&&it| tree.ast.is_reference(tree.ast.type_of(it)))?;
    for inner in tree.expressions(written_body(tree, id)?) {
        let changed = match tree[inner].kind {
            ExprKind::MemberCall { .. } => tree.object(inner).filter(|_| {
                tree.ast.direct_callee(inner).is_some_and(|it| tree.is_mutating_method(it))
            }),
            ExprKind::OperatorCall {
                operator: Operator::Binary(BinaryOperator::Assign) | Operator::CompoundAssign(_),
                ..
            } => argument(tree, inner, 0),
            _ => tree.assigned_operand(inner),
        };
        let mut owners = std::iter::successors(changed, |&it| tree.object(tree.bare(it)));
        if owners.any(|it| tree.named(it) == Some(source)) {
            context.report(inner, "the copy changes its source");
        }
    }
    Some(())
}
