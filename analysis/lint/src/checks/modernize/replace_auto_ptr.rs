use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `std::auto_ptr`, which C++17 removed.

The fix also wraps each copy in `std::move`.

```cpp
std::auto_ptr<Shape> shape(new Circle);
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    ..Builtin::new("modernize-replace-auto-ptr", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    for token in own_tokens(tree).filter(|&it| {
        tree.token_kind(it) == TokenKind::Identifier && tree.spelling(it) == "auto_ptr"
    }) {
        context.report(token, "'auto_ptr' is gone in C++17").fix(
            Unsafe,
            "Use 'unique_ptr'",
            tree.replace(token, "unique_ptr"),
        );
    }
    for call in tree
        .nodes()
        .filter_map(Node::expr)
        .filter(|&it| is_std_class(tree, tree[it].ty, &["auto_ptr"]))
    {
        let source = match tree[call].kind {
            ExprKind::Construct(_) => argument(tree, call, 0),
            ExprKind::OperatorCall {
                operator: Operator::Binary(BinaryOperator::Assign), ..
            } => argument(tree, call, 1),
            _ => None,
        };
        let Some(source) = source.map(|it| tree.bare(it)).filter(|&it| {
            tree[it].category == Category::LValue && is_std_class(tree, tree[it].ty, &["auto_ptr"])
        }) else {
            continue;
        };
        context.report(source, "this copy takes the object away").fix(
            Unsafe,
            "Move it",
            tree.rewrap(tree[source].span, tree[source].span, "std::move(", ")"),
        );
    }
    Some(())
}
