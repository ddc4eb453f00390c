use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `rand`, whose numbers are poor and can be predicted.

```c
int roll(void) { return rand() % 6; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    ..Builtin::new("misc-predictable-rand", PAGE, || {
        for_matches(call_expr(&[argument_count_is(0), library_call(&["rand"])]), check)
    })
};

fn check(_: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    context.report(id, "the numbers of 'rand' can be predicted");
    Some(())
}
