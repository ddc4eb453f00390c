use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a pointer to numbers that a function only reads through, and that could point to `const`.

The fix is safe only for a function that nothing outside the file can name.

```c
static int sum(int *all, int n) { return n ? all[0] + *(all + 1) : 0; }
```
";

pub(crate) const LINT: Builtin = Builtin::new("readability-non-const-parameter", PAGE, || {
    for_matches(parm_var_decl(&[]), check)
});

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let pointee = tree
        .ast
        .pointee(tree.ast.type_of(id))
        .filter(|&it| tree.ast.is_arithmetic(it) && !it.is_const())?;
    let function = tree.parent(id)?.decl().filter(|&it| {
        written_body(tree, it).is_some() && !has_flag(tree, it, FunctionFlags::VIRTUAL)
    })?;
    let uses = tree.references(id);
    (!uses.is_empty()
        && uses.iter().all(|&it| only_reads(tree, it))
        && tree.decl_name(function) != "main")
        .then_some(())?;
    let index = parameters(tree, function).iter().position(|&it| it == id)?;
    let is_spelled = tree.typedef_of(tree.ast.type_of(id)).is_none() && !pointee.is_volatile();
    let is_called = |&it: &ExprId| {
        user(tree, it).is_some_and(|it| {
            tree.ast.direct_callee(it) == Some(tree.ast.first_declaration(function))
        })
    };
    let can_change = is_spelled
        && tree.references(function).iter().all(is_called)
        && tree.sees_every_use(id, tree[function].span);
    let constant =
        |it| Some(tree.insert_before(tree[*parameters(tree, it).get(index)?].span.start, "const "));
    let edits = can_change
        .then(|| {
            redeclarations(tree, function).into_iter().map(constant).collect::<Option<Edits>>()
        })
        .flatten();
    let is_private = !tree.has_external_linkage(tree.ast.first_declaration(function))
        && is_in_main_file(tree, tree[id].name_token)
        && !Unseen::of(tree).may_name_anywhere(&tree.decl_name(function));
    context
        .report(tree[id].name_token, format!("'{}' could point to const", tree.decl_name(id)))
        .fix(safe_if(is_private), "Add 'const'", edits);
    Some(())
}

/// Whether nothing can be written through this pointer value.
fn only_reads(tree: &Tree, pointer: ExprId) -> bool {
    let whole = tree.dressed(pointer);
    if tree.ast.pointee(tree[whole].ty).is_none_or(Type::is_const) {
        return true;
    }
    let Some(parent) = tree.parent(whole) else { return false };
    let Some(outer) = parent.expr() else {
        return parent.stmt().is_some()
            && !matches!(tree.kind(parent), Kind::ReturnStmt | Kind::AsmStmt);
    };
    match tree[outer].kind {
        ExprKind::Subscript { .. } | ExprKind::Unary { operator: UnaryOperator::Deref, .. } => {
            !may_change(tree, outer)
        }
        ExprKind::Binary { operator: BinaryOperator::Assign, left, .. } => {
            left == whole && only_reads(tree, outer)
        }
        ExprKind::Unary { operator: UnaryOperator::AddressOf, .. } => false,
        ExprKind::Unary { .. }
        | ExprKind::Binary { .. }
        | ExprKind::CompoundAssign { .. }
        | ExprKind::Conditional { .. }
        | ExprKind::SizeOf { .. } => only_reads(tree, outer),
        ExprKind::Cast { kind: CastKind::ToVoid | CastKind::PointerToBoolean, .. } => true,
        ExprKind::Cast { .. } => tree.ast.pointee(tree[outer].ty).is_some_and(Type::is_const),
        _ => false,
    }
}
