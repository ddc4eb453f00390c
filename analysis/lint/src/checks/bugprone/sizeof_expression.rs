use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `sizeof` that is unlikely to measure what was meant.

It reports the size of a constant, of `this`, of a pointer to a struct, an array or a string literal,
of a comma expression and of another `sizeof`; sizes that are multiplied with each other, divided
where they cannot give a count, or compared with an absurd constant; and sizes in pointer
arithmetic, which scales by itself.

```c
memset(node, 0, sizeof(node));   // meant sizeof(*node)
int *end = values + count * sizeof(int);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    options: &[
        LintOption::flag("WarnOnSizeOfConstant", true, "Report `sizeof(42)`."),
        LintOption::flag(
            "WarnOnSizeOfIntegerExpression",
            false,
            "Report the size of a call that gives an integer.",
        ),
        LintOption::flag("WarnOnSizeOfThis", true, "Report `sizeof(this)`."),
        LintOption::flag(
            "WarnOnSizeOfCompareToConstant",
            true,
            "Report comparisons with zero or a huge constant.",
        ),
        LintOption::flag(
            "WarnOnSizeOfPointerToAggregate",
            true,
            "Report the size of a pointer to a struct or array.",
        ),
        LintOption::flag(
            "WarnOnSizeOfPointer",
            false,
            "Report the size of any pointer expression.",
        ),
        LintOption::flag("WarnOnOffsetDividedBySizeOf", true, "Report `p + n / sizeof(T)`."),
        LintOption::flag(
            "WarnOnSizeOfInLoopTermination",
            true,
            "Report `i < sizeof(array)` as a loop's condition.",
        ),
    ],
    ..Builtin::new("bugprone-sizeof-expression", PAGE, || {
        for_matches(any_of(&[size_of_expr(anything()), binary_operator(&[])]), check)
    })
};

/// No object that is compared by size is likely to be larger.
const LARGEST_PLAUSIBLE_SIZE: u64 = 0x80000;
const MIXED_UNITS: &str = "a difference of pointers counts elements, but 'sizeof' counts bytes";

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (token, message) = match tree[id].kind {
        ExprKind::SizeOf { operand, .. } => wrong_operand(tree, id, tree.bare(operand?), context),
        ExprKind::Binary { operator, left, right, operator_token }
        | ExprKind::CompoundAssign { operator, left, right, operator_token, .. } => {
            let message = wrong_use(tree, operator, left, right, context);
            let size = [left, right].into_iter().find(|&it| measured(tree, it).is_some());
            let size = size
                .filter(|_| message == Some(MIXED_UNITS))
                .map(|it| tree[tree.bare(it)].span.start);
            message
                .map(|it| (size.unwrap_or(operator_token), it))
                .or_else(|| as_loop_bound(tree, id, context))
        }
        _ => None,
    }?;
    context.report(token, message);
    Some(())
}

fn wrong_operand(
    tree: &Tree,
    size: ExprId,
    operand: ExprId,
    context: &LintContext,
) -> Option<(u32, &'static str)> {
    let is_on = |option| context.options.flag(option);
    let is_literal = |id| matches!(tree[tree.bare(id)].kind, ExprKind::IntegerLiteral(_));
    let is_constant = match tree[operand].kind {
        ExprKind::IntegerLiteral(value) => value != 0,
        ExprKind::Unary { operand, .. } => is_literal(operand),
        ExprKind::Binary { left, right, .. } => is_literal(left) && is_literal(right),
        _ => false,
    };
    let message = match tree[operand].kind {
        ExprKind::Binary { operator: BinaryOperator::Comma, operator_token, .. } => {
            return Some((
                operator_token,
                "'sizeof' of a comma expression measures only its last part",
            ));
        }
        _ if is_constant && is_on("WarnOnSizeOfConstant") => {
            "'sizeof' of a constant gives the size of its type, not its value"
        }
        ExprKind::This { .. } => is_on("WarnOnSizeOfThis")
            .then_some("'sizeof(this)' is the size of a pointer, not of the object")?,
        _ if holds_size(tree, operand) => "'sizeof' of a size is always that of 'size_t'",
        ExprKind::Call { .. } | ExprKind::MemberCall { .. }
            if tree.ast.is_integral(tree[operand].ty) && is_on("WarnOnSizeOfIntegerExpression") =>
        {
            "'sizeof' of a call gives the size of its type, not its value"
        }
        _ if points_to_literal(tree, operand) => {
            "'sizeof' of a pointer to a string is not the string's length"
        }
        _ if is_suspect_pointer(tree, operand, context) => {
            "'sizeof' of a pointer is not the size of what it points to"
        }
        _ => return None,
    };
    Some((tree[size].span.start, message))
}

fn holds_size(tree: &Tree, id: ExprId) -> bool {
    match tree[tree.uncast(id)].kind {
        ExprKind::SizeOf { is_alignment, operand, .. } => {
            !is_alignment && operand.is_none_or(|it| tree.ast.fold_integer(it) != Some(0))
        }
        ExprKind::Unary { operand, .. } => holds_size(tree, operand),
        ExprKind::Binary { left, right, .. } => holds_size(tree, left) || holds_size(tree, right),
        _ => false,
    }
}

fn points_to_literal(tree: &Tree, id: ExprId) -> bool {
    let initializer = tree.named(id).and_then(|it| tree.ast.variable(it)?.initializer);
    tree.ast.is_pointer(tree[id].ty)
        && initializer.is_some_and(|it| tree.kind(tree.bare(it).into()) == Kind::StringLiteral)
}

fn is_suspect_pointer(tree: &Tree, id: ExprId, context: &LintContext) -> bool {
    let Some(pointee) = tree.ast.pointee(tree[id].ty) else { return false };
    let is_array = |operand| tree.ast.is_array(tree[tree.bare(operand)].ty);
    let is_into_array = match tree[id].kind {
        // `sizeof *p` and `sizeof p[0]` ask for an element's size.
        ExprKind::Unary { operator: UnaryOperator::Deref, .. } => return false,
        ExprKind::Subscript { index, .. } if tree.ast.fold_integer(index) == Some(0) => {
            return false;
        }
        ExprKind::Binary { left, right, .. } => is_array(left) || is_array(right),
        ExprKind::Cast { operand, .. } => is_array(operand),
        _ => false,
    };
    let is_to_aggregate =
        is_into_array || tree.ast.is_array(pointee) || tree.ast.record_of(pointee).is_some();
    context.options.flag("WarnOnSizeOfPointer")
        || is_to_aggregate && context.options.flag("WarnOnSizeOfPointerToAggregate")
}

fn measured(tree: &Tree, id: ExprId) -> Option<Type> {
    match tree[tree.bare(id)].kind {
        ExprKind::SizeOf { is_alignment: false, operand_type, .. } => {
            Some(operand_type.unqualified())
        }
        _ => None,
    }
}

fn wrong_use(
    tree: &Tree,
    operator: BinaryOperator,
    left: ExprId,
    right: ExprId,
    context: &LintContext,
) -> Option<&'static str> {
    use BinaryOperator::*;
    let either = |holds: &dyn Fn(ExprId, ExprId) -> bool| holds(left, right) || holds(right, left);
    let is_size = |id| measured(tree, id).is_some();
    let has_size_factor = |id| match tree[tree.bare(id)].kind {
        ExprKind::Binary { operator: Multiply, left, right, .. } => is_size(left) || is_size(right),
        _ => is_size(id),
    };
    let is_absurd = |id| matches!(tree[tree.bare(id)].kind, ExprKind::IntegerLiteral(it) if it == 0 || it > LARGEST_PLAUSIBLE_SIZE);
    let counts_elements = |difference, size| {
        let ExprKind::Binary { operator: Subtract, left, right, .. } =
            tree[tree.bare(difference)].kind
        else {
            return false;
        };
        let element =
            tree.ast.pointee(tree[left].ty).filter(|_| tree.ast.is_pointer(tree[right].ty));
        element.is_some() && element.map(Type::unqualified) == measured(tree, size)
    };
    match operator {
        Multiply if either(&|a, b| is_size(a) && has_size_factor(b)) => {
            Some("two sizes are multiplied")
        }
        Divide if is_size(left) => {
            wrong_quotient(tree, measured(tree, left)?, measured(tree, right)?)
        }
        Less | Greater | LessEqual | GreaterEqual if either(&|a, b| is_size(a) && is_absurd(b)) => {
            let is_on = context.options.flag("WarnOnSizeOfCompareToConstant");
            is_on.then_some("a size is compared with a constant that always gives the same answer")
        }
        Divide | Less | Greater | LessEqual | GreaterEqual | Equal | NotEqual | Add | Subtract
            if either(&counts_elements) =>
        {
            Some(MIXED_UNITS)
        }
        Add | Subtract if either(&|a, b| is_scaled(tree, a) && is_in_bytes(tree, b, context)) => {
            Some("an offset in bytes is added to a pointer, which scales it again")
        }
        _ => None,
    }
}

fn wrong_quotient(tree: &Tree, whole: Type, part: Type) -> Option<&'static str> {
    let (whole_size, part_size) = (tree.ast.size_of(whole)?, tree.ast.size_of(part)?);
    let element_size = tree.ast.element(whole).and_then(|it| tree.ast.size_of(it));
    if !whole_size.is_multiple_of(part_size)
        || element_size.is_some_and(|it| !it.is_multiple_of(part_size))
    {
        Some("the first size is not a multiple of the second")
    } else if whole == part {
        Some("a size is divided by itself")
    } else if tree
        .ast
        .pointee(whole)
        .is_some_and(|it| it.same_unqualified(part) || tree.ast.is_pointer(part))
    {
        Some("the size of a pointer is divided as if it were that of an array")
    } else {
        None
    }
}

fn is_scaled(tree: &Tree, pointer: ExprId) -> bool {
    tree.ast
        .pointee(tree[pointer].ty)
        .and_then(|it| tree.ast.size_of(it))
        .is_some_and(|size| size > 1)
}

fn is_in_bytes(tree: &Tree, offset: ExprId, context: &LintContext) -> bool {
    let is_size = |id| {
        matches!(
            tree[tree.bare(id)].kind,
            ExprKind::SizeOf { .. } | ExprKind::Computed { origin: ComputedFrom::OffsetOf, .. }
        )
    };
    match tree[tree.bare(offset)].kind {
        ExprKind::Binary { operator: BinaryOperator::Multiply, left, right, .. } => {
            is_size(left) != is_size(right)
        }
        ExprKind::Binary { operator: BinaryOperator::Divide, left, right, .. } => {
            context.options.flag("WarnOnOffsetDividedBySizeOf") && is_size(left) != is_size(right)
        }
        _ => is_size(offset),
    }
}

fn as_loop_bound(tree: &Tree, id: ExprId, context: &LintContext) -> Option<(u32, &'static str)> {
    let around = tree
        .parent(tree.dressed(id))
        .filter(|_| context.options.flag("WarnOnSizeOfInLoopTermination"))?;
    let is_loop = matches!(tree.kind(around), Kind::ForStmt | Kind::WhileStmt | Kind::DoStmt);
    let (left, right) = tree
        .operands(id)
        .filter(|_| is_loop && tree.condition(around) == Some(tree.dressed(id)))?;
    let is_wide_array = |&it: &ExprId| {
        measured(tree, it).and_then(|ty| tree.ast.size_of(tree.ast.element(ty)?)) > Some(1)
    };
    let size = [left, right].into_iter().find(is_wide_array)?;
    Some((tree[size].span.start, "the loop runs up to an array's size in bytes, not its length"))
}
