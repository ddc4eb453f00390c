use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a product that is widened, or used as an offset, only after it is computed in a narrower type.

```cpp
long long area(int width, int height) { return width * height; }
char *row(char *pixels, int y, int stride) { return pixels + y * stride; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[LintOption::flag(
        "IgnoreConstantIntExpr",
        false,
        "Leave alone a constant product that fits.",
    )],
    ..Builtin::new("bugprone-implicit-widening-of-multiplication-result", PAGE, || {
        for_matches(binary_operator(&[has_operator_name("*")]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (_, left, _) = binary(tree, id)?;
    let outer = tree
        .ancestors(id)
        .map_while(Node::expr)
        .find(|&it| !matches!(tree[it].kind, ExprKind::Paren(_)))?;
    let wide = match tree[outer].kind {
        ExprKind::Cast { kind: CastKind::IntegralCast, style: CastStyle::Implicit, .. }
            if !matches!(
                user(tree, outer).map(|it| &tree[it].kind),
                Some(ExprKind::Cast { .. })
            ) =>
        {
            tree[outer].ty
        }
        ExprKind::Subscript { .. }
        | ExprKind::Binary { operator: BinaryOperator::Add | BinaryOperator::Subtract, .. }
        | ExprKind::CompoundAssign { .. }
            if tree.operands(outer).is_some_and(|(a, b)| {
                tree.ast.is_pointer(tree[a].ty) || tree.ast.is_pointer(tree[b].ty)
            }) =>
        {
            if is_signed(tree, tree[id].ty) {
                tree.ast.ptrdiff_type()
            } else {
                tree.ast.size_type()
            }
        }
        _ => return None,
    };
    (is_plain_integer(tree, tree[id].ty) && tree.ast.size_of(wide) > tree.ast.size_of(tree[id].ty))
        .then_some(())?;
    if context.options.flag("IgnoreConstantIntExpr") && tree.ast.fold_integer(id).is_some() {
        return None;
    }
    let name = tree.ast.type_name(wide.unqualified().canonical());
    let edits = match tree.ast.language.is_cxx() {
        true => {
            tree.rewrap(tree[left].span, tree[left].span, &format!("static_cast<{name}>("), ")")
        }
        false => tree.insert_before(left, format!("({name})")),
    };
    context
        .report(
            outer,
            format!(
                "the product is computed in '{}', and only then widened",
                tree.ast.type_name(tree[id].ty.canonical())
            ),
        )
        .fix(Unsafe, "Widen an operand", edits);
    Some(())
}
