use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a thrown value that is not derived from `std::exception`.

```cpp
void code() { throw 42; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("hicpp-exception-baseclass", PAGE, || for_matches(cxx_throw_expr(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let ExprKind::Throw(Some(value)) = tree[id].kind else { return None };
    let is_exception = |it| is_std_class(tree, tree.ast.type_of(it), &["exception"]);
    if tree
        .ast
        .record_of(tree[value].ty)
        .is_some_and(|it| is_exception(it) || all_bases(tree, it).into_iter().any(is_exception))
    {
        return None;
    }
    context.report(value, "this is not derived from 'std::exception'");
    Some(())
}
