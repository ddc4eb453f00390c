use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a signed `char` that is widened into a variable, used as an index, or compared with an `unsigned char`.

A character outside ASCII is negative there. Convert it to `unsigned char` first.

```cpp
int code = letter;
code += table[static_cast<unsigned>(letter)];
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[
        LintOption::new(
            "CharTypedefsToIgnore",
            Form::Text,
            "",
            "The typedefs that are numbers, such as `int8_t`.",
        ),
        LintOption::flag("DiagnoseSignedUnsignedCharComparisons", true, "Report the comparisons."),
    ],
    ..Builtin::new("bugprone-signed-char-misuse", PAGE, || {
        for_matches(cast_expr(&[has_cast_kind("CK_IntegralCast")]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let source = cast_source(tree, id)?;
    (is_byte(tree, tree[source].ty, true)
        && is_plain_integer(tree, tree[id].ty)
        && !is_character(tree, tree[id].ty))
    .then_some(())?;
    let typedef = tree.type_of(source.into()).and_then(|it| tree.typedef_of(it));
    if typedef.is_some_and(|it| {
        context.options.list("CharTypedefsToIgnore").contains(&&*tree.decl_name(it))
    }) {
        return None;
    }
    let is_written = |it: &ExprId| matches!(tree[*it].kind, ExprKind::Cast { style, .. } if style != CastStyle::Implicit);
    let value = tree.parent(id)?.expr().filter(is_written).unwrap_or(id);
    let parent = tree.parent(value)?;
    let (place, fault) = match tree.expr_of(parent) {
        None => tree.variable(parent).map(|_| (value, "widened"))?,
        Some(&ExprKind::Binary { operator: BinaryOperator::Assign, right, .. })
            if right == value =>
        {
            (value, "widened")
        }
        Some(&ExprKind::Subscript { index, .. }) if index == value => (value, "used as an index"),
        Some(&ExprKind::Binary {
            operator: BinaryOperator::Equal | BinaryOperator::NotEqual,
            left,
            right,
            ..
        }) => {
            let other = tree.uncast(if left == value { right } else { left });
            (context.options.flag("DiagnoseSignedUnsignedCharComparisons")
                && is_byte(tree, tree[other].ty, false))
            .then_some(())?;
            if [source, other]
                .into_iter()
                .any(|it| tree.ast.fold_integer(it).is_some_and(|it| (0..128).contains(&it)))
            {
                return None;
            }
            (parent.expr()?, "compared with an unsigned one")
        }
        _ => return None,
    };
    if tree.ast.fold_integer(source).is_some_and(|it| it >= 0) {
        return None;
    }
    context.report(place, format!("a signed character is {fault}"));
    Some(())
}

fn is_byte(tree: &Tree, ty: Type, signed: bool) -> bool {
    is_character(tree, ty) && tree.ast.size_of(ty) == Some(1) && is_signed(tree, ty) == signed
}
