use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an `if` that only keeps the lesser or the greater of two values.

```cpp
if (n > limit) n = limit;
if (0 > n) { n = 0; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("readability-use-std-min-max", PAGE, || for_matches(if_stmt(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let StmtKind::If { init: None, condition, then, otherwise: None, .. } = tree[id].kind else {
        return None;
    };
    if tree.is_from_macro(id)
        || matches!(tree.stmt_kind(tree.parent(id)?), Some(StmtKind::If { otherwise, .. }) if *otherwise == Some(id))
    {
        return None;
    }
    let (
        operator @ (BinaryOperator::Less
        | BinaryOperator::Greater
        | BinaryOperator::LessEqual
        | BinaryOperator::GreaterEqual),
        a,
        b,
    ) = binary(tree, condition.value)?
    else {
        return None;
    };
    let (BinaryOperator::Assign, target, value) = binary(tree, only_expression(tree, then)?)?
    else {
        return None;
    };
    let is_first = tree.same_expression(target, a) && tree.same_expression(value, b);
    (is_first || tree.same_expression(target, b) && tree.same_expression(value, a)).then_some(())?;
    let name = if is_first == matches!(operator, BinaryOperator::Less | BinaryOperator::LessEqual) {
        "std::max"
    } else {
        "std::min"
    };
    let is_uniform = bare_type(tree, a).same_unqualified(bare_type(tree, b));
    let ty = if is_uniform {
        String::new()
    } else {
        format!("<{}>", tree.ast.type_name(tree[a].ty.canonical()))
    };
    let edits = tree.text(target).zip(tree.text(value)).map(|(to, from)| {
        tree.replace(id, format!("{to} = {name}{ty}({to}, {from});")).and(include_header(
            tree,
            tree[id].span.start,
            "<algorithm>",
        ))
    });
    // The new code always writes, and takes both values by reference.
    let is_local = named_variable(tree, target)
        .and_then(|it| tree.ast.variable(it))
        .is_some_and(|it| it.duration == Duration::Automatic && tree.ast.is_integral(it.ty));
    let is_safe = is_local
        && is_uniform
        && !has_effects(tree, value)
        && tree.can_be_forwarded(value)
        && !tree.may_be_shared_with_c(tree[id].span.start);
    context.report(tree[id].span.start, format!("'{name}' does this")).fix(
        safe_if(is_safe),
        "Call it",
        edits,
    );
    Some(())
}
