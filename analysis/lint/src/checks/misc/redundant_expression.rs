use BinaryOperator::*;

use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an operator whose operands repeat, contradict or imply each other.

Such an expression is often a slip in one of two similar names. Operands that come from different
macros are left alone, as is `x != x` for floating values. Unlike clang-tidy, cvet also leaves alone
calls that may have side effects, as in `next() - next()`.

```c
if (a->x == a->x)          // meant b->x
if (n < 0 && n > 10)       // never true
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    ..Builtin::new("misc-redundant-expression", PAGE, || {
        for_matches(any_of(&[binary_operation(&[]), conditional_operator(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (operator, left, right) = match tree[id].kind {
        ExprKind::Conditional { then, otherwise, .. } => {
            are_equivalent(tree, then, otherwise).then_some(())?;
            context.report(tree[otherwise].span.start - 1, "both arms of '?:' are the same");
            return Some(());
        }
        ExprKind::Binary { operator, left, right, .. } if operator != Assign => {
            (operator, left, right)
        }
        ExprKind::OperatorCall { operator: Operator::Binary(operator), .. }
            if keeps_operands(tree, id, operator) =>
        {
            let (left, right) = tree.operands(id)?;
            (operator, left, right)
        }
        _ => return None,
    };
    // In `(a <=> b) < 0`, to which C++20 rewrites `a < b`, both operands have the text of the whole.
    if tree[left].span == tree[right].span {
        return None;
    }
    let mut token = tree.operator_token(id);
    let statement = tree.ancestors(id).find(|it| it.expr().is_none());
    if tree.is_macro_token(token) || statement.is_some_and(|it| tree.is_hidden_in(it, id.into())) {
        return None;
    }
    let spelling = tree.spelling(token);
    let message = if repeats(tree, operator, left, right) {
        format!("the operands of '{spelling}' are the same")
    } else if repeats_in_chain(tree, id, operator) {
        format!("an operand occurs twice in this chain of '{spelling}'")
    } else {
        let verdict = match operator {
            And | Or => {
                compare_ranges(tree, operator == And, left, right).map(|(needless, verdict)| {
                    token = needless.map_or(token, |it| tree.operator_token(tree.bare(it)));
                    verdict
                })
            }
            BitAnd => shifted_out(tree, left, right),
            _ => masked_comparison(tree, operator, left, right)
                .or_else(|| offset_comparison(tree, operator, left, right)),
        };
        verdict?.to_owned()
    };
    context.report(token, message);
    Some(())
}

/// Whether an overloaded operator takes its operands as the built-in one does.
fn keeps_operands(tree: &Tree, call: ExprId, operator: BinaryOperator) -> bool {
    let is_unchanged =
        |(_, parameter)| tree.ast.referee(tree.ast.type_of(parameter)).is_none_or(Type::is_const);
    let is_changing_method =
        tree.ast.direct_callee(call).is_some_and(|it| tree.is_mutating_method(it));
    operator == Assign
        || !is_changing_method && tree.arguments_with_parameters(call).into_iter().all(is_unchanged)
}

fn are_equivalent(tree: &Tree, a: ExprId, b: ExprId) -> bool {
    let is_opaque = |id: ExprId| {
        matches!(
            tree[id].kind,
            ExprKind::MemberCall { .. } | ExprKind::New(_) | ExprKind::StmtExpr(_)
        ) || matches!(tree[id].kind, ExprKind::Call { .. }) && tree.effects(id).changes_anything()
            || matches!(tree.operator_name(id.into()), Some("++" | "--" | "()"))
            || tree.assigned_operand(id).is_some()
            || tree[id].ty.is_volatile()
    };
    let spelled =
        |id| tree.text(tree.written(id)).map(|text| text.split_whitespace().collect::<String>());
    tree.same_expression(a, b)
        && !tree.expressions(a).any(is_opaque)
        && spelled(a).is_some()
        && spelled(a) == spelled(b)
}

fn repeats(tree: &Tree, operator: BinaryOperator, left: ExprId, right: ExprId) -> bool {
    !matches!(
        operator,
        Add | Multiply | ShiftLeft | ShiftRight | Comma | MemberPointer | ArrowMemberPointer
    ) && are_equivalent(tree, left, right)
        && !(matches!(operator, Equal | NotEqual) && tree.ast.is_floating(tree[left].ty))
}

fn repeats_in_chain(tree: &Tree, id: ExprId, operator: BinaryOperator) -> bool {
    let link = |id: ExprId| match tree[id].kind {
        ExprKind::Binary { operator: inner, left, right, .. } if inner == operator => {
            Some([left, right])
        }
        _ => None,
    };
    let is_inner = tree.parent(tree.dressed(id)).and_then(Node::expr).and_then(link).is_some();
    if !matches!(operator, And | Or | BitAnd | BitOr | BitXor) || is_inner {
        return false;
    }
    let (mut pending, mut operands) = (vec![id], Vec::new());
    while let Some(next) = pending.pop() {
        match link(tree.bare(next)) {
            Some(pair) => pending.extend(pair),
            None => operands.push(next),
        }
    }
    let repeats = |(index, &a): (usize, &ExprId)| {
        operands[..index].iter().any(|&b| are_equivalent(tree, a, b))
    };
    operands.len() > 2
        && operands.iter().enumerate().any(repeats)
        && !tree.effects(id).changes_anything()
}

/// A constant that is not a macro, whose value may differ in another configuration.
fn constant(tree: &Tree, id: ExprId) -> Option<i128> {
    tree.ast.fold_integer(id).filter(|_| !tree.has_macro_token(tree[id].span))
}

/// Splits `x op constant` or `constant op x`, and says whether the constant came first.
fn with_constant(tree: &Tree, left: ExprId, right: ExprId) -> Option<(ExprId, i128, bool)> {
    match (tree.ast.fold_integer(left), tree.ast.fold_integer(right)) {
        (None, Some(_)) => Some((left, constant(tree, right)?, false)),
        (Some(_), None) => Some((right, constant(tree, left)?, true)),
        _ => None,
    }
}

fn holds(operator: BinaryOperator, left: i128, right: i128) -> Option<bool> {
    operator.holds_for(Some(left.cmp(&right)))
}

fn verdict(is_true: bool) -> &'static str {
    if is_true { "this condition is always true" } else { "this condition is always false" }
}

/// Also gives the operand that is needless, if one is.
fn compare_ranges(
    tree: &Tree,
    is_and: bool,
    left: ExprId,
    right: ExprId,
) -> Option<(Option<ExprId>, &'static str)> {
    let comparison = |id| {
        let (operator, (subject, limit, is_swapped)) = match tree[tree.bare(id)].kind {
            ExprKind::Binary { operator, left, right, .. } => {
                (operator, with_constant(tree, left, right)?)
            }
            ExprKind::Unary { operator: UnaryOperator::Not, operand } => {
                (Equal, (tree.bare(operand), 0, false))
            }
            _ => (NotEqual, (tree.bare(id), 0, false)),
        };
        let test = move |value| {
            if is_swapped { holds(operator, limit, value) } else { holds(operator, value, limit) }
        };
        tree.ast.is_integral(tree[subject].ty).then_some((subject, limit, test))
    };
    let ((first, low, first_holds), (second, high, second_holds)) =
        (comparison(left)?, comparison(right)?);
    (are_equivalent(tree, first, second) && tree[first].ty.same_unqualified(tree[second].ty))
        .then_some(())?;
    // The outcomes change only at the limits, so the values around them stand for all.
    let samples =
        [low, high].into_iter().flat_map(|it| [it.saturating_sub(1), it, it.saturating_add(1)]);
    let outcomes: Vec<_> =
        samples.map(|it| Some((first_holds(it)?, second_holds(it)?))).collect::<Option<_>>()?;
    let joined = |&(a, b): &(bool, bool)| if is_and { a && b } else { a || b };
    if outcomes.iter().all(|it| joined(it) != is_and) {
        return Some((None, verdict(!is_and)));
    }
    let needless = match outcomes.iter().all(|it| joined(it) == it.0) {
        true => right,
        false => outcomes.iter().all(|it| joined(it) == it.1).then_some(left)?,
    };
    Some((Some(needless), "the other comparison makes this one needless"))
}

/// `(x << 8) & 0xff`.
fn shifted_out(tree: &Tree, left: ExprId, right: ExprId) -> Option<&'static str> {
    let (shifted, mask, _) = with_constant(tree, left, right)?;
    let ExprKind::Binary { operator: ShiftLeft, right: count, .. } = tree[tree.bare(shifted)].kind
    else {
        return None;
    };
    let kept = mask.checked_shr(constant(tree, count)?.try_into().ok()?)?;
    (kept == 0).then_some("this mask keeps only the zeros that were shifted in")
}

/// `(x & 4) == 1` and `(x | 4) == 1`.
fn masked_comparison(
    tree: &Tree,
    operator: BinaryOperator,
    left: ExprId,
    right: ExprId,
) -> Option<&'static str> {
    let (masked, wanted, _) =
        with_constant(tree, left, right).filter(|_| matches!(operator, Equal | NotEqual))?;
    let ExprKind::Binary { operator: inner, left, right, .. } = tree[tree.bare(masked)].kind else {
        return None;
    };
    let (_, mask, _) = with_constant(tree, left, right)?;
    let is_impossible =
        inner == BitAnd && mask & wanted != wanted || inner == BitOr && mask | wanted != wanted;
    (is_impossible && mask >= 0 && wanted >= 0).then(|| verdict(operator == NotEqual))
}

/// `x + 1 == x` and `x + 1 == x - 2`.
fn offset_comparison(
    tree: &Tree,
    operator: BinaryOperator,
    left: ExprId,
    right: ExprId,
) -> Option<&'static str> {
    let split = |id| match tree[tree.bare(id)].kind {
        ExprKind::Binary { operator: Add, left, right, .. } => {
            with_constant(tree, left, right).map(|it| (it.0, it.1))
        }
        ExprKind::Binary { operator: Subtract, left, right, .. } => {
            Some((left, constant(tree, right)?.checked_neg()?))
        }
        _ => Some((id, 0)),
    };
    matches!(operator, Equal | NotEqual).then_some(())?;
    let ((first, one), (second, other)) = (split(left)?, split(right)?);
    (tree.ast.is_integral(tree[left].ty) && are_equivalent(tree, first, second) && one != other)
        .then(|| verdict(operator == NotEqual))
}
