use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a global whose initialisation may throw.

That happens before `main`, where nothing can catch it.

```cpp
const std::string greeting = \"hello\";
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-throwing-static-initialization", PAGE, || {
        for_matches(
            var_decl(&[has_global_storage(), unless(is_static_local()), unless(is_constexpr())]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    if tree.enclosing_function(id).is_some() {
        return None;
    }
    let calls = own_nodes(tree, tree.initializer(id)?).into_iter().filter_map(Node::expr);
    let thrower =
        |it: ExprId| tree.new_expression(it).map_or(tree.ast.direct_callee(it), |it| it.allocator);
    let is_throwing = |&it: &DeclId| {
        may_throw(tree, it) && !has_flag(tree, it, FunctionFlags::BUILTIN | FunctionFlags::TRIVIAL)
    };
    calls.filter_map(thrower).any(|it| is_throwing(&it)).then_some(())?;
    context.report(
        tree[id].name_token,
        format!(
            "the initialisation of '{}' may throw, and nothing can catch that",
            tree.decl_name(id)
        ),
    );
    Some(())
}
