use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `*` on a function, which only gives the function again.

```c
int run(int (*step)(void)) { return (**step)(); }
```
";

pub(crate) const LINT: Builtin =
    Builtin::new("readability-redundant-function-ptr-dereference", PAGE, || {
        for_matches(unary_operator(&[has_operator_name("*")]), check)
    });

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    tree.ast.is_function(bare_type(tree, tree.unary_operand(id)?)).then_some(())?;
    let token = tree[id].span.start;
    context.report(token, "this '*' has no effect").fix(Safe, "Remove it", tree.replace(token, ""));
    Some(())
}
