use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a function whose control flow is hard to follow, by the Cognitive Complexity measure.

Each `if`, `?:`, `switch`, loop and `catch` costs one point, and one more for each of them or each
lambda around it. Each `else`, each `goto` and each run of `&&` or of `||` costs one point.

```c
for (...)            // 1
    if (a && b) {    // 2 + 1
        goto done;   // 1
    }
```

As in clang-tidy, a loop, `switch` or `goto` that is itself the unbraced branch of an `if` costs nothing.
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    options: &[
        LintOption::new(
            "Threshold",
            Form::Number,
            "25",
            "The most points that a function may have.",
        ),
        LintOption::flag(
            "DescribeBasicIncrements",
            true,
            "Add a note for each place that costs points.",
        ),
        LintOption::flag("IgnoreMacros", false, "Do not count what comes out of macros."),
    ],
    ..Builtin::new("readability-function-cognitive-complexity", PAGE, || {
        for_matches(function_decl(&[has_body(anything()), unless(is_defaulted())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let function = found.root().decl()?;
    let costs = costs(tree, found.root(), context.options.flag("IgnoreMacros"));
    let total: u32 = costs.iter().map(|cost| cost.1).sum();
    let threshold = context.options.number("Threshold");
    if total > threshold {
        let is_described = context.options.flag("DescribeBasicIncrements");
        let (place, subject) = match tree.is_call_operator_of_lambda(function) {
            true => (
                tree.span(tree.ancestors(function).find(|it| it.expr().is_some())?).start,
                "this lambda".to_owned(),
            ),
            false => (tree[function].name_token, format!("'{}'", tree.decl_name(function))),
        };
        let finding = context.report(
            place,
            format!("{subject} has a cognitive complexity of {total}, above {threshold}"),
        );
        for (token, points) in costs.into_iter().filter(|_| is_described) {
            finding.note(token, format!("+{points}"));
        }
    }
    Some(())
}

#[derive(Clone, Copy, Default)]
struct Surroundings {
    nesting: u32,
    /// The logical operator whose run the node would continue.
    run: Option<BinaryOperator>,
    is_else_if: bool,
    /// It is the whole of a branch, with no braces.
    is_branch: bool,
}

/// Each token that costs points, with their number, in order.
fn costs(tree: &Tree, function: Node, ignores_macros: bool) -> Vec<(u32, u32)> {
    let mut costs = Vec::new();
    let mut pending: Vec<_> =
        tree.children(function).into_iter().map(|it| (it, Surroundings::default())).collect();
    while let Some((node, around)) = pending.pop() {
        if ignores_macros && node.decl().is_none() && tree.is_from_macro(node) {
            continue;
        }
        let start = tree.span(node).start;
        let level = Surroundings { is_else_if: false, is_branch: false, ..around };
        let deeper = Surroundings { nesting: around.nesting + 1, ..level };
        if let Some(&StmtKind::If { then, otherwise, .. }) = tree.stmt_kind(node) {
            costs.push((start, if around.is_else_if { 1 } else { deeper.nesting }));
            let (then_node, otherwise) =
                (tree.statement(then), otherwise.map(|it| tree.statement(it)));
            let branch = Surroundings { is_branch: true, ..deeper };
            for child in tree.children(node) {
                let is_else = Some(child) == otherwise;
                pending.push(match tree.kind(child) {
                    Kind::IfStmt if is_else => (child, Surroundings { is_else_if: true, ..level }),
                    _ if is_else => {
                        costs.push((tree[then].span.end, 1));
                        (child, branch)
                    }
                    _ if child == then_node || around.is_else_if => (child, branch),
                    _ => (child, level),
                });
            }
            continue;
        }
        let inside = match tree.kind(node) {
            Kind::CallExpr => Surroundings { run: None, ..level },
            kind if around.is_branch && kind != Kind::BinaryOperator => level,
            Kind::ConditionalOperator
            | Kind::SwitchStmt
            | Kind::ForStmt
            | Kind::CXXForRangeStmt
            | Kind::WhileStmt
            | Kind::DoStmt
            | Kind::CXXCatchStmt => {
                costs.push((start, deeper.nesting));
                deeper
            }
            Kind::GotoStmt | Kind::IndirectGotoStmt => {
                costs.push((start, 1));
                level
            }
            Kind::StmtExpr => deeper,
            _ if tree.function(node).is_some() => Surroundings { run: None, ..deeper },
            _ => match tree.expr_of(node) {
                Some(&ExprKind::Binary {
                    operator: operator @ (BinaryOperator::And | BinaryOperator::Or),
                    operator_token,
                    ..
                }) => {
                    costs.extend((around.run != Some(operator)).then_some((operator_token, 1)));
                    Surroundings { run: Some(operator), ..level }
                }
                _ => level,
            },
        };
        pending.extend(tree.children(node).into_iter().map(|child| (child, inside)));
    }
    costs.sort_unstable();
    costs
}
