use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `std::endl`, which flushes the stream as well.

The fix is unsafe, since someone may be waiting for the output.

```cpp
void greet(std::ostream &out) { out << \"hello\" << std::endl; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("performance-avoid-endl", PAGE, || {
        for_matches(decl_ref_expr(&[to(function_decl(&[has_name("::std::endl")]))]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let call = user(tree, id).filter(|_| !tree.is_from_macro(id))?;
    let edits = (tree.operator_name(call.into()) == Some("<<")).then(|| tree.replace(id, "'\\n'"));
    context.report(id, "'std::endl' also flushes the stream").fix(
        Unsafe,
        "Write a line feed",
        edits,
    );
    Some(())
}
