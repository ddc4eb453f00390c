use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a static variable in a header that is initialised at run time.

Where the compiler does not guard such initialisation, as with `-fno-threadsafe-statics`, two
threads may race for it. cvet does not read that flag, so the check reports only if its option says
so.

```cpp
inline int cached() { static int value = load(); return value; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    options: &[LintOption::flag(
        "ThreadsafeStatics",
        true,
        "Whether the code is built with thread-safe statics.",
    )],
    ..Builtin::new("bugprone-dynamic-static-initializers", PAGE, || {
        for_matches(var_decl(&[has_global_storage(), unless(is_constexpr())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    if context.options.flag("ThreadsafeStatics")
        || !is_in_header(tree, tree[id].name_token)
        || tree.ast.constant_value(id).is_some()
    {
        return None;
    }
    let runs = |it| {
        tree.ast.direct_callee(it).is_some_and(|it| {
            !has_flag(tree, it, FunctionFlags::CONSTEXPR | FunctionFlags::TRIVIAL)
        })
    };
    tree.expressions(tree.initializer(id)?).any(runs).then_some(())?;
    context.report(
        tree[id].name_token,
        format!("'{}' is initialised at run time in a header", tree.decl_name(id)),
    );
    Some(())
}
