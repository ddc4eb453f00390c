use crate::checks::prelude::*;

const PAGE: &str = "\
Finds allocations whose size is that of the wrong type (CWE-131).

The result of `malloc`, `calloc` or `realloc` is converted to `T *`, but the size is `sizeof` another
type, or a multiple of that. It is reported if that type is smaller than `T`, or is `T *` itself.
Types of the same size, buffers of bytes and sums of sizes are left alone.

```c
struct node *node = malloc(sizeof node);  // should be `sizeof *node`
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::High,
    is_default: true,
    ..Builtin::new("unix.MallocSizeof", PAGE, || {
        let names =
            ["::malloc", "::calloc", "::realloc", "::reallocarray", "::alloca", "__builtin_alloca"];
        for_matches(call_expr(&[callee(function_decl(&[any_of(&names.map(has_name))]))]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let call = found.root().expr()?;
    let ExprKind::Call { arguments, .. } = &tree[call].kind else { return None };
    let around = tree.ancestors(call).map_while(Node::expr);
    let mut conversions = around
        .take_while(|&it| matches!(tree[it].kind, ExprKind::Paren(_) | ExprKind::Cast { .. }));
    let pointee =
        conversions.find_map(|it| tree.ast.pointee(tree[it].ty).filter(|to| !to.is_void()))?;
    let mut sizes = Vec::new();
    arguments.iter().for_each(|&argument| collect_sizes(tree, argument, &mut sizes));
    let [(size, measured)] = sizes[..] else { return None };
    let (needed, given) = (tree.ast.size_of(pointee)?, tree.ast.size_of(measured)?);
    let is_the_pointer = tree.ast.pointee(measured).is_some_and(|to| to.same_unqualified(pointee));
    // A matrix or a vector may be allocated by its elements, and anything by its bytes.
    let is_part =
        given == 1 || !tree.ast.is_pointer(measured) && holds_only(tree, pointee, measured);
    if given < needed && !is_part || is_the_pointer && given != needed && needed > 1 {
        let (name, pointee) =
            (tree.ast.name_of(tree.ast.direct_callee(call)?), tree.ast.type_name(pointee));
        let measured = tree.ast.type_name(measured);
        context.report(
            size,
            format!("Result of '{name}' points to '{pointee}' ({needed} bytes), but the size is that of '{measured}' ({given} bytes)"),
        );
    }
    Some(())
}

/// The `sizeof` expressions among the factors of a product.
fn collect_sizes(tree: &Tree, product: ExprId, sizes: &mut Vec<(ExprId, Type)>) {
    let mut pending = vec![product];
    while let Some(factor) = pending.pop().map(|it| tree.uncast(it)) {
        match tree[factor].kind {
            ExprKind::SizeOf { is_alignment: false, operand_type, .. } => {
                sizes.push((factor, operand_type))
            }
            ExprKind::Binary { operator: BinaryOperator::Multiply, left, right, .. } => {
                pending.extend([left, right])
            }
            _ => {}
        }
    }
}

fn holds_only(tree: &Tree, whole: Type, part: Type) -> bool {
    match tree.ast.kind(whole) {
        _ if whole.same_unqualified(part) => true,
        TypeKind::Array { element, .. }
        | TypeKind::Vector { element, .. }
        | TypeKind::Complex(element) => holds_only(tree, element, part),
        TypeKind::Record(record) => tree
            .ast
            .fields(record)
            .iter()
            .all(|&field| holds_only(tree, tree.ast.type_of(field), part)),
        _ => false,
    }
}
