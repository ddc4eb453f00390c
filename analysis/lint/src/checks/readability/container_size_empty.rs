use cvet_matchers::inspect::precedence::parenthesize;

use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a test of a container's size, or a comparison with an empty one, that `empty()` says directly.

It applies to any class with `empty()` and `size()` or `length()`.

```cpp
if (names.size() == 0 || title != \"\")
```

The fix is unsafe for a class outside the system headers, whose `empty()` may mean something else.
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.is_cxx(),
    options: &[LintOption::new(
        "ExcludedComparisonTypes",
        Form::Patterns,
        "::std::array",
        "Classes whose default value is not empty.",
    )],
    ..Builtin::new("readability-container-size-empty", PAGE, || {
        let size = cxx_method_decl(&[
            has_any_name(&["size", "length"]),
            is_const(),
            returns(is_integer()),
        ]);
        let comparison = cxx_operator_call_expr(&[has_any_operator_name(&["==", "!="])]);
        for_matches(
            any_of(&[cxx_member_call_expr(&[argument_count_is(0), callee(size)]), comparison]),
            check,
        )
    })
};

struct Test {
    whole: ExprId,
    is_for_empty: bool,
    container: Type,
    /// The container's text with its `.` or `->`.
    receiver: Option<String>,
}

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let test = if tree.object(id).is_some() {
        size_test(tree, id)
    } else {
        comparison(tree, id, context)
    }?;
    let class = tree.ast.record_of(test.container)?;
    let is_predicate = |&it: &DeclId| {
        tree.is_usable(it)
            && tree.is_const_method(it)
            && tree.ast.function_type(it).is_some_and(|it| it.result.is_bool())
    };
    let empty = tree.methods_named(class, "empty").find(is_predicate)?;
    if tree.enclosing_function(id).map(|it| tree.ast.first_declaration(it)) == Some(empty) {
        return None;
    }
    let edits = test.receiver.map(|receiver| {
        let (not, binds) =
            if test.is_for_empty { ("", Precedence::Postfix) } else { ("!", Precedence::Unary) };
        tree.replace(
            test.whole,
            parenthesize(
                &format!("{not}{receiver}empty()"),
                binds,
                tree.precedence_needed_at(test.whole),
            ),
        )
    });
    let finding = context.report(id, "'empty()' is the direct way to ask this");
    finding.fix(safe_if(tree.is_in_system_header(empty.into())), "Call 'empty()'", edits);
    Some(())
}

fn size_test(tree: &Tree, call: ExprId) -> Option<Test> {
    let value = tree.dressed(call);
    let user = tree.parent(value)?;
    let (whole, is_for_empty) = match tree.expr_of(user) {
        Some(ExprKind::Unary { operator: UnaryOperator::Not, .. }) => (user.expr()?, true),
        _ if tree[value].ty.is_bool() => (call, false),
        Some(&ExprKind::Cast { kind: CastKind::IntegralToBoolean, .. }) => (call, false),
        Some(&ExprKind::Binary { operator, left, right, .. }) => {
            let other = tree.bare(if left == value { right } else { left });
            let ExprKind::IntegerLiteral(limit @ (0 | 1)) = tree[other].kind else { return None };
            let holds = |size: u64| {
                operator.holds_for(Some(if left == value {
                    size.cmp(&limit)
                } else {
                    limit.cmp(&size)
                }))
            };
            let (for_none, for_one, for_more) = (holds(0)?, holds(1)?, holds(2)?);
            (for_none != for_one && for_one == for_more).then_some((user.expr()?, for_none))?
        }
        _ => return None,
    };
    let prefix = Span::new(tree[call].span.start, tree.method_token(call)?);
    let receiver = if prefix.is_empty() { Some("") } else { tree.span_text(prefix) };
    Some(Test {
        whole,
        is_for_empty,
        container: tree.object_type(call)?,
        receiver: receiver.map(str::to_owned),
    })
}

fn comparison(tree: &Tree, id: ExprId, context: &LintContext) -> Option<Test> {
    let (left, right) = tree.operands(id)?;
    let is_empty = |value: ExprId, container: Type| match &tree[tree.written(value)].kind {
        ExprKind::StringLiteral(bytes) => bytes.is_empty(),
        ExprKind::Construct(_) => {
            let is_excluded =
                |class| context.options.is_listed(tree, "ExcludedComparisonTypes", class);
            tree.written_arguments(tree.written(value)).is_empty()
                && tree[value].ty.same_unqualified(container)
                && !tree.ast.record_of(container).is_some_and(is_excluded)
        }
        _ => false,
    };
    let sides =
        [(left, right), (right, left)].map(|(subject, other)| (tree.written(subject), other));
    let (subject, _) =
        sides.into_iter().find(|&(subject, other)| is_empty(other, tree[subject].ty))?;
    let class = tree.ast.record_of(tree[subject].ty)?;
    tree.methods_named(class, "size").chain(tree.methods_named(class, "length")).next()?;
    let receiver = match tree[subject].kind {
        ExprKind::Unary { operator: UnaryOperator::Deref, operand } => {
            tree.operand_text(operand, Precedence::Postfix).map(|it| it + "->")
        }
        _ => tree.operand_text(subject, Precedence::Postfix).map(|it| it + "."),
    };
    Some(Test {
        whole: id,
        is_for_empty: tree.operator_name(id.into()) == Some("=="),
        container: tree[subject].ty,
        receiver,
    })
}
