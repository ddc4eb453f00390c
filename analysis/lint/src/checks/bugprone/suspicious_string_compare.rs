use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a result of `strcmp` and its kin that is used as a truth value or compared with the wrong constant.

These functions give zero for equal strings, and promise only the sign otherwise.

```c
if (strcmp(a, b))        // true if they differ
if (strcmp(a, b) == -1)  // may be any negative number
```

The fix writes the comparison with zero out.
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    sees_instantiations: true,
    options: &[
        LintOption::flag("WarnOnImplicitComparison", true, "Report `if (strcmp(a, b))`."),
        LintOption::flag("WarnOnLogicalNotComparison", false, "Report `!strcmp(a, b)`."),
        LintOption::new(
            "StringCompareLikeFunctions",
            Form::Text,
            "",
            "Further functions, separated by `;`.",
        ),
    ],
    ..Builtin::new("bugprone-suspicious-string-compare", PAGE, || {
        for_matches(call_expr(&[callee(function_decl(&[returns(is_integer())]))]), check)
    })
};

const FUNCTIONS: [&str; 20] = [
    "memcmp",
    "memicmp",
    "wmemcmp",
    "strcmp",
    "strncmp",
    "strcasecmp",
    "strncasecmp",
    "stricmp",
    "strcmpi",
    "strnicmp",
    "wcscmp",
    "wcsncmp",
    "wcscasecmp",
    "wcsicmp",
    "wcsnicmp",
    "mbscmp",
    "mbsncmp",
    "mbsicmp",
    "lstrcmp",
    "lstrcmpi",
];

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    use BinaryOperator::*;
    let call = found.root().expr()?;
    let function = tree.ast.direct_callee(call)?;
    let name = tree.decl_name(function);
    let options = context.options.clone();
    let is_listed =
        options.list("StringCompareLikeFunctions").iter().any(|it| tree.has_name(function, it));
    if !is_listed
        && !FUNCTIONS.contains(&name.trim_start_matches("__builtin").trim_start_matches('_'))
    {
        return None;
    }
    let value = tree.dressed(call);
    let user = tree.parent(value)?;
    let is_tested = tree.condition(user) == Some(value)
        && !matches!(tree.kind(user), Kind::SwitchStmt | Kind::ConditionalOperator);
    match tree.expr_of(user) {
        kind if is_tested || matches!(kind, Some(ExprKind::Binary { operator: And | Or, .. })) => {
            options.flag("WarnOnImplicitComparison").then_some(())?;
            let message = format!("the result of '{name}' is used as a truth value");
            context.report(call, message).fix(
                Safe,
                "Compare with zero",
                tree.insert_after(call, " != 0"),
            );
        }
        Some(ExprKind::Unary { operator: UnaryOperator::Not, .. }) => {
            options.flag("WarnOnLogicalNotComparison").then_some(())?;
            let is_loose = tree.precedence_needed_at(user.expr()?) > Precedence::Comparison;
            let (before, after) = if is_loose { ("(", " == 0)") } else { ("", " == 0") };
            let edits = tree.rewrap(tree.span(user), tree[call].span, before, after);
            context.report(call, format!("the result of '{name}' is negated")).fix(
                Safe,
                "Compare with zero",
                edits,
            );
        }
        Some(&ExprKind::Binary {
            operator: Less | Greater | LessEqual | GreaterEqual | Equal | NotEqual,
            left,
            right,
            ..
        }) => {
            is_suspect_constant(tree, if left == value { right } else { left }).then_some(())?;
            context.report(call, format!("only the sign of the result of '{name}' is specified"));
        }
        Some(ExprKind::Binary { operator, .. }) if !matches!(operator, Assign | Comma) => {
            context.report(
                call,
                format!("the result of '{name}' is an operand of '{}'", operator.spelling()),
            );
        }
        _ if !tree.ast.is_integral(tree[value].ty) => {
            context.report(
                call,
                format!("the result of '{name}' is converted to a type that is no integer"),
            );
        }
        _ => {}
    }
    Some(())
}

fn is_suspect_constant(tree: &Tree, id: ExprId) -> bool {
    match tree[tree.bare(id)].kind {
        ExprKind::IntegerLiteral(value) => value != 0,
        ExprKind::Unary { operator: UnaryOperator::Minus, operand } => {
            is_suspect_constant(tree, operand)
        }
        ExprKind::CharacterLiteral(_) | ExprKind::BoolLiteral(_) => true,
        _ => false,
    }
}
