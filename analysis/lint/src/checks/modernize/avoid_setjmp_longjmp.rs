use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `setjmp` and `longjmp` in C++, where the jump runs no destructors.

```cpp
void fail() { std::longjmp(top, 1); }
bool run() { return setjmp(top) == 0; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("modernize-avoid-setjmp-longjmp", PAGE, || {
        for_matches(library_call(&["setjmp", "_setjmp", "longjmp"]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let token = tree[id].span.start;
    let place = macros_at(tree, token).first().map_or(Place::from(id), |it| it.1.into());
    context.report(
        place,
        format!(
            "'{}' goes round destructors; use exceptions",
            callee_name(tree, id).trim_start_matches('_')
        ),
    );
    Some(())
}
