use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `DISALLOW_COPY_AND_ASSIGN`, for which C++11 has `= delete`.

```cpp
DISALLOW_COPY_AND_ASSIGN(File);
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &[LintOption::new(
        "MacroName",
        Form::Text,
        "DISALLOW_COPY_AND_ASSIGN",
        "The macro's name.",
    )],
    ..Builtin::new("modernize-replace-disallow-copy-and-assign-macro", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    let sources = &tree.source.sources;
    let wanted = context.options.text("MacroName").to_owned();
    for (_, loc) in sources.invocations().filter(|it| {
        tree.ast.text(it.0) == wanted && !it.1.is_macro() && !sources.is_in_system_header(it.1)
    }) {
        let at = sources.position(loc);
        let words: Vec<_> = pieces(&sources.text(at.file)[at.offset as usize..]).take(5).collect();
        let [_, (_, "("), (_, class), (close, ")"), (_, next)] = words[..] else { continue };
        let place = FileRange { file: at.file, start: at.offset, end: at.offset + close + 1 };
        let indentation = tree.rest_of_lines(place).0.replace(|it: char| it != '\t', " ");
        let text = format!(
            "{class}(const {class} &) = delete;\n{indentation}const {class} &operator=(const {class} &) = delete{}",
            if next == ";" { "" } else { ";" }
        );
        context.report(place, "'= delete' says this without a macro").fix(
            Safe,
            "Delete the two members",
            tree.replace(place, text),
        );
    }
    Some(())
}
