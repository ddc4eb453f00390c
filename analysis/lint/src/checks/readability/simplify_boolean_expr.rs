use BinaryOperator::{And, Equal, NotEqual, Or};
use cvet_matchers::inspect::precedence::parenthesize;

use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `true` and `false` where the condition alone says the same, and double negations.

```cpp
if (done == true) ...
if (count > 0) return true; else return false;
bool fits = size < limit ? true : false;
if (!(!a || b)) ...   // a && !b
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.is_cxx() || language.at_least(Standard::C23),
    options: &[
        LintOption::flag("IgnoreMacros", false, "Leave macros alone."),
        LintOption::flag(
            "ChainedConditionalReturn",
            false,
            "Also report the last of a row of `if`s that return.",
        ),
        LintOption::flag(
            "ChainedConditionalAssignment",
            false,
            "Also report the last of a chain of `if`s that assign.",
        ),
        LintOption::flag(
            "SimplifyDeMorgan",
            true,
            "Report a negated `&&` or `||` that has a negation or comparison inside.",
        ),
        LintOption::flag("SimplifyDeMorganRelaxed", false, "Report every negated `&&` and `||`."),
    ],
    ..Builtin::new("readability-simplify-boolean-expr", PAGE, || {
        let operators = has_any_operator_name(&["==", "!=", "&&", "||", "!"]);
        let built_in = expr(&[operators, unless(cxx_operator_call_expr(&[]))]);
        for_matches(
            any_of(&[built_in, conditional_operator(&[]), if_stmt(&[unless(is_constexpr())])]),
            check,
        )
    })
};

/// The place to report, and the fix.
type Simplification = (u32, Option<Edits>);

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let node = found.root();
    if tree.is_from_macro(node) && context.options.flag("IgnoreMacros") {
        return None;
    }
    let mut message = "the condition alone says the same as this Boolean literal";
    let (place, edits) = match tree.expr_of(node) {
        Some(&ExprKind::Binary { operator, left, right, .. }) => {
            operand(tree, node.expr()?, operator, left, right)
        }
        Some(&ExprKind::Conditional { condition, then, otherwise }) => {
            let value = literal(tree, then).filter(|&it| literal(tree, otherwise) == Some(!it))?;
            Some((
                tree[then].span.start,
                replace(tree, node.expr()?, truth(tree, condition, value)),
            ))
        }
        Some(&ExprKind::Unary { operand, .. }) if context.options.flag("SimplifyDeMorgan") => {
            message = "this negation is simpler when moved inside";
            de_morgan(tree, node.expr()?, operand, context.options.flag("SimplifyDeMorganRelaxed"))
        }
        Some(_) => None,
        None => branch(tree, node.stmt()?, context),
    }?;
    context.report(place, message).fix(Safe, "Simplify it", edits);
    Some(())
}

fn literal(tree: &Tree, id: ExprId) -> Option<bool> {
    match tree[tree.bare(id)].kind {
        _ if tree.is_from_macro(id) => None,
        // An identifier is a template parameter.
        _ if tree.token_kind(tree[id].span.start) == TokenKind::Identifier => None,
        ExprKind::BoolLiteral(value) => Some(value),
        _ => None,
    }
}

fn replace(tree: &Tree, id: ExprId, text: Option<(String, Precedence)>) -> Option<Edits> {
    let (text, precedence) = text?;
    Some(tree.replace(id, parenthesize(&text, precedence, tree.precedence_needed_at(id))))
}

/// A `bool` expression that is true just when the condition has the wanted value.
fn truth(tree: &Tree, condition: ExprId, wanted: bool) -> Option<(String, Precedence)> {
    let id = tree.written(condition);
    let ty = tree[id].ty;
    if let ExprKind::Unary { operator: UnaryOperator::Not, operand } = tree[id].kind {
        return truth(tree, operand, !wanted);
    }
    if let ExprKind::Binary { operator, left, right, .. } = tree[id].kind
        && let Some(opposite) =
            opposite(operator).filter(|_| !wanted && !tree.ast.is_floating(tree[left].ty))
    {
        return Some((
            format!("{} {opposite} {}", tree.text(left)?, tree.text(right)?),
            Precedence::Comparison,
        ));
    }
    let is_pointer = tree.ast.is_pointer(ty) && tree.ast.language.at_least(Standard::Cxx11);
    Some(match wanted {
        true if ty.is_bool() => (tree.text(id)?.to_owned(), tree.precedence(id)),
        _ if !ty.is_bool() && (tree.ast.is_pointer(ty) || tree.ast.is_arithmetic(ty)) => {
            let (operator, zero) =
                (if wanted { "!=" } else { "==" }, if is_pointer { "nullptr" } else { "0" });
            (
                format!("{} {operator} {zero}", tree.operand_text(id, Precedence::Arithmetic)?),
                Precedence::Comparison,
            )
        }
        true => (format!("static_cast<bool>({})", tree.text(id)?), Precedence::Postfix),
        // A class may overload `!`.
        false if !ty.is_bool() => {
            (format!("!static_cast<bool>({})", tree.text(id)?), Precedence::Unary)
        }
        false => (format!("!{}", tree.operand_text(id, Precedence::Unary)?), Precedence::Unary),
    })
}

fn opposite(operator: BinaryOperator) -> Option<&'static str> {
    let pairs = [("==", "!="), ("<", ">="), (">", "<=")];
    pairs
        .into_iter()
        .flat_map(|(a, b)| [(a, b), (b, a)])
        .find(|it| it.0 == operator.spelling())
        .map(|it| it.1)
}

fn operand(
    tree: &Tree,
    id: ExprId,
    operator: BinaryOperator,
    left: ExprId,
    right: ExprId,
) -> Option<Simplification> {
    let (constant, other) =
        if literal(tree, left).is_some() { (left, right) } else { (right, left) };
    let value = literal(tree, constant)?;
    let text = match (operator, value) {
        (And, false) | (Or, true) => {
            let is_dropped = constant == left || !tree.effects(other).changes_anything();
            is_dropped.then(|| (value.to_string(), Precedence::Postfix))
        }
        (And | Or, _) => truth(tree, other, true),
        // `2 == true` is false, though 2 is true.
        _ if !tree[tree.written(other)].ty.is_bool() => None,
        _ => truth(tree, other, value == (operator == Equal)),
    };
    Some((tree[constant].span.start, replace(tree, id, text)))
}

fn de_morgan(tree: &Tree, id: ExprId, operand: ExprId, is_relaxed: bool) -> Option<Simplification> {
    let ExprKind::Binary { operator: operator @ (And | Or), left, right, .. } =
        tree[tree.bare(operand)].kind
    else {
        return None;
    };
    let is_in_macro = tree.source.sources.is_in_macro_body(tree.token(tree[id].span.start).loc);
    if is_in_macro || !is_relaxed && !gains(tree, left, 1) && !gains(tree, right, 1) {
        return None;
    }
    let (joiner, precedence) =
        if operator == And { ("||", Precedence::Or) } else { ("&&", Precedence::And) };
    let negated = |side| {
        truth(tree, side, false)
            .map(|(text, binds)| parenthesize(&text, binds, Precedence::Bitwise))
    };
    let text = negated(left)
        .zip(negated(right))
        .map(|(left, right)| (format!("{left} {joiner} {right}"), precedence));
    Some((tree[id].span.start, replace(tree, id, text)))
}

/// Whether negating the operand takes a `!` away, or merely turns a comparison round.
fn gains(tree: &Tree, side: ExprId, depth: u32) -> bool {
    match tree[tree.bare(side)].kind {
        ExprKind::Unary { operator: UnaryOperator::Not, .. } => true,
        ExprKind::Binary { operator: And | Or, left, right, .. } => {
            depth > 0 && (gains(tree, left, depth - 1) || gains(tree, right, depth - 1))
        }
        ExprKind::Binary { operator, .. } => {
            matches!(operator, Equal | NotEqual) || opposite(operator).is_some()
        }
        _ => false,
    }
}

/// A statement, perhaps alone in braces, that returns or assigns a literal.
struct Outcome {
    target: Option<ExprId>,
    literal: ExprId,
    value: bool,
}

fn outcome(tree: &Tree, statement: StmtId) -> Option<Outcome> {
    let &[only] = &tree.statements(statement)[..] else { return None };
    let (target, value) = match tree[only].kind {
        StmtKind::Return(value) => (None, value?),
        StmtKind::Expr(id) => match tree[tree.bare(id)].kind {
            ExprKind::Binary { operator: BinaryOperator::Assign, left, right, .. } => {
                (Some(left), right)
            }
            _ => return None,
        },
        _ => return None,
    };
    let is_simple = target
        .is_none_or(|it| matches!(tree[it].kind, ExprKind::DeclRef(_) | ExprKind::Member { .. }));
    is_simple.then_some(Outcome { target, literal: value, value: literal(tree, value)? })
}

fn branch(tree: &Tree, id: StmtId, context: &LintContext) -> Option<Simplification> {
    let StmtKind::If {
        init: None,
        condition: Condition { declaration: None, value: condition },
        then,
        otherwise,
        ..
    } = tree[id].kind
    else {
        return None;
    };
    let parent = tree.parent(id)?;
    if let Some(value) = literal(tree, condition) {
        let (kept, dropped) = if value { (Some(then), otherwise) } else { (otherwise, Some(then)) };
        let is_label =
            |it| matches!(tree.kind(it), Kind::LabelStmt | Kind::CaseStmt | Kind::DefaultStmt);
        let is_removable = tree.kind(parent) == Kind::CompoundStmt
            && dropped.is_none_or(|it| !tree.subtree(it).any(is_label));
        let edits = kept.map_or_else(
            || tree.remove(id),
            |it| tree.rewrap(tree[id].span, tree[it].span, "", ""),
        );
        let declares = kept.is_some_and(|it| matches!(tree[it].kind, StmtKind::Decl(_)));
        return Some((tree[condition].span.start, (is_removable && !declares).then_some(edits)));
    }
    let first = outcome(tree, then)?;
    let (last, is_chained) = match otherwise {
        Some(otherwise) => (otherwise, tree.kind(parent) == Kind::IfStmt),
        None => following_statement(tree, id).filter(|_| first.target.is_none())?,
    };
    let second = outcome(tree, last).filter(|it| it.value != first.value)?;
    let (start, option) = match (first.target, second.target) {
        (None, None) => (Some("return".to_owned()), "ChainedConditionalReturn"),
        (Some(one), Some(other)) if tree.same_expression(one, other) => {
            (tree.text(one).map(|it| format!("{it} =")), "ChainedConditionalAssignment")
        }
        _ => return None,
    };
    let edits = start.zip(truth(tree, condition, first.value)).map(|(start, (text, binds))| {
        let text = parenthesize(&text, binds, Precedence::Assignment);
        tree.replace(tree[id].span.to(tree[last].span), format!("{start} {text};"))
    });
    (!is_chained || context.options.flag(option)).then_some((tree[first.literal].span.start, edits))
}

/// The next statement of the block, and whether the one before is an `if` too.
fn following_statement(tree: &Tree, id: StmtId) -> Option<(StmtId, bool)> {
    let is_label =
        |it: &Node| matches!(tree.kind(*it), Kind::LabelStmt | Kind::CaseStmt | Kind::DefaultStmt);
    let labelled = tree.ancestors(id).take_while(is_label).last().map_or(Some(id), Node::stmt)?;
    let StmtKind::Compound(statements) = tree.stmt_kind(tree.parent(labelled)?)? else {
        return None;
    };
    let index = statements.iter().position(|&it| it == labelled)?;
    let follows_if =
        statements[..index].last().is_some_and(|&it| matches!(tree[it].kind, StmtKind::If { .. }));
    let next =
        *statements.get(index + 1).filter(|&&it| matches!(tree[it].kind, StmtKind::Return(_)))?;
    Some((next, follows_if))
}
