use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `memset`, `memcpy` or `memmove` on an object that is not trivially copyable.

```cpp
std::memset(&name, 0, sizeof name);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("bugprone-undefined-memory-manipulation", PAGE, || {
        for_matches(library_call(&["memset", "memcpy", "memmove"]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let name = callee_name(tree, id);
    for (index, role) in
        ["destination", "source"].into_iter().enumerate().take(if name == "memset" { 1 } else { 2 })
    {
        let ty = target_type(tree, argument(tree, id, index)?)?;
        if !tree.is_trivially_copyable(ty) && tree.ast.size_of(ty).is_some() {
            context.report(id, format!("the {role} of '{name}' is not trivially copyable"));
        }
    }
    Some(())
}
