use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an assertion whose condition changes something.

A release build drops the change with the assertion.

```c
assert(count++ < limit);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    options: &[
        LintOption::new(
            "AssertMacros",
            Form::Text,
            "assert,NSAssert,NSCAssert",
            "The macros that assert, separated by commas.",
        ),
        LintOption::flag(
            "CheckFunctionCalls",
            false,
            "Count every call but those of const methods.",
        ),
        LintOption::new(
            "IgnoredFunctions",
            Form::Patterns,
            "__builtin_expect",
            "The functions that never count.",
        ),
    ],
    ..Builtin::new("bugprone-assert-side-effect", PAGE, || {
        for_matches(
            any_of(&[
                binary_operation(&[]),
                unary_operator(&[]),
                call_expr(&[]),
                cxx_new_expr(&[]),
                cxx_delete_expr(&[]),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    tree.is_from_macro(id).then_some(())?;
    let is_mutable = |(_, it)| matches!(tree.ast.kind(tree.ast.type_of(it)), TypeKind::LValueReference(to) if !to.is_const());
    let has_effect = match tree[id].kind {
        ExprKind::OperatorCall { operator, function, .. } => {
            !tree.is_const_method(function)
                && matches!(
                    operator,
                    Operator::CompoundAssign(_)
                        | Operator::Increment
                        | Operator::Decrement
                        | Operator::Binary(
                            BinaryOperator::Assign
                                | BinaryOperator::ShiftLeft
                                | BinaryOperator::ShiftRight
                        )
                )
        }
        ExprKind::Call { .. } | ExprKind::MemberCall { .. } => {
            context.options.flag("CheckFunctionCalls")
                && !tree.source.sources.is_in_system_macro(tree.token(tree[id].span.start).loc)
                && tree.ast.direct_callee(id).is_none_or(|it| {
                    !context.options.is_listed(tree, "IgnoredFunctions", it)
                        && (!tree.is_const_method(it)
                            || tree.arguments_with_parameters(id).into_iter().any(is_mutable))
                })
        }
        ExprKind::New(_) | ExprKind::Delete { .. } => true,
        _ => tree.assigned_operand(id).is_some(),
    };
    (has_effect && !is_unevaluated(tree, id)).then_some(())?;
    surroundings(tree, id)
        .any(|it| tree.condition(it).is_some_and(|it| tree[it].span.contains(tree[id].span)))
        .then_some(())?;
    let asserts =
        |name: &str| context.options.text("AssertMacros").split(',').any(|it| it.trim() == name);
    let (name, place) =
        macros_at(tree, tree[id].span.start).into_iter().find(|it| asserts(it.0))?;
    context.report(
        place,
        format!("the condition of '{name}' has a side effect, which a release build drops"),
    );
    Some(())
}
