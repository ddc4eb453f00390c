use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `sizeof` of a standard container.

It gives the size of the handle, and has nothing to do with the elements.

```cpp
unsigned long length(std::string text) { return sizeof(text); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-sizeof-container", PAGE, || {
        for_matches(unary_expr_or_type_trait_expr(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let ExprKind::SizeOf { is_alignment: false, operand: Some(_), operand_type, .. } =
        tree[id].kind
    else {
        return None;
    };
    let class = tree.ast.record_of(operand_type).filter(|&it| {
        is_std(tree, it) && !is_std_class(tree, operand_type, &["array", "bitset"])
    })?;
    tree.methods_named(class, "size").next().is_some().then_some(())?;
    let is_size = |it| tree.kind(tree.bare(it).into()) == Kind::UnaryExprOrTypeTraitExpr;
    if user(tree, id).and_then(|it| binary(tree, it)).is_some_and(|(operator, a, b)| {
        matches!(operator, BinaryOperator::Divide | BinaryOperator::Remainder)
            && is_size(a)
            && is_size(b)
    }) {
        return None;
    }
    context.report(id, "'sizeof' does not count the elements of a container");
    Some(())
}
