use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `get()` of a smart pointer where the pointer itself would do.

```cpp
int read(std::unique_ptr<Node> &node) { return node.get()->value; }
bool is_empty(std::shared_ptr<Node> *node) { return node->get() == nullptr; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    options: &[LintOption::flag("IgnoreMacros", true, "Leave macros alone.")],
    ..Builtin::new("readability-redundant-smartptr-get", PAGE, || {
        for_matches(cxx_member_call_expr(&[argument_count_is(0), method_call(&["get"])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    (is_called_on(tree, id, &["unique_ptr", "shared_ptr"])
        && !(tree.is_from_macro(id) && context.options.flag("IgnoreMacros")))
    .then_some(())?;
    if tree.ast.is_array(tree.type_arguments(tree.ast.record_of(tree.object_type(id)?)?).next()?) {
        return None;
    }
    let (whole, parent) = (tree.dressed(id), holder(tree, id)?);
    let is_needless = match tree.expr_of(parent) {
        Some(
            ExprKind::Member { is_arrow: true, .. }
            | ExprKind::Unary { operator: UnaryOperator::Deref | UnaryOperator::Not, .. },
        ) => true,
        Some(&ExprKind::Binary {
            operator: BinaryOperator::Equal | BinaryOperator::NotEqual,
            left,
            right,
            ..
        }) => tree.is_null_pointer(left) || tree.is_null_pointer(right),
        _ => tree.condition(parent) == Some(whole),
    };
    (is_needless && !is_this(tree, tree.object(id)?)).then_some(())?;
    let text =
        tree.object_text(id).map(|it| if it.starts_with('*') { format!("({it})") } else { it });
    context.report(id, "the smart pointer does this without 'get'").fix(
        Safe,
        "Remove the call",
        text.map(|it| tree.replace(id, it)),
    );
    Some(())
}
