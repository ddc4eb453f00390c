use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `std::bit_cast` or `memcpy` that turns one pointer into another.

It looks safe, but reading through the result breaks the aliasing rules as a cast would.

```cpp
std::memcpy(&to, &from, sizeof to);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-bitwise-pointer-cast", PAGE, || {
        for_matches(library_call(&["bit_cast", "memcpy"]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let first = argument(tree, id, 0)?;
    let holds_pointer = |it| target_type(tree, it).is_some_and(|it| tree.ast.is_pointer(it));
    let is_cast = match argument(tree, id, 1) {
        Some(second) => holds_pointer(first) && holds_pointer(second),
        None => tree.ast.is_pointer(tree[id].ty) && tree.ast.is_pointer(tree[first].ty),
    };
    is_cast.then_some(())?;
    context.report(
        id,
        format!("'{}' copies the bits of a pointer into another", callee_name(tree, id)),
    );
    Some(())
}
