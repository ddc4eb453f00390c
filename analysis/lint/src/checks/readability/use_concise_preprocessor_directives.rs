use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `#if defined(NAME)`, for which there is `#ifdef NAME`.

```c
#if !defined(LARGE)  // #ifndef LARGE
#endif
```
";

pub(crate) const LINT: Builtin =
    Builtin::new("readability-use-concise-preprocessor-directives", PAGE, || for_unit(check));

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    for directive in directives(tree).filter(|it| it.name() == "if") {
        let words: Vec<_> = directive.pieces[1..]
            .iter()
            .map(|it| &*it.1)
            .filter(|it| !matches!(*it, "(" | ")"))
            .collect();
        let negations = words.iter().take_while(|it| **it == "!").count();
        let ["defined", name] = words[negations..] else { continue };
        let keyword = if negations % 2 == 0 { "ifdef" } else { "ifndef" };
        let place = FileRange { start: directive.pieces[0].0, ..directive.range };
        context.report(place, format!("'#{keyword}' says this more briefly")).fix(
            Safe,
            "Use it",
            tree.replace(place, format!("{keyword} {name}")),
        );
    }
    Some(())
}
