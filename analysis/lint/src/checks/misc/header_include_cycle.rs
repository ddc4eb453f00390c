use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an `#include` of a file that is itself being included.

```c
#include \"node.h\"  // in tree.h, which node.h includes
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[LintOption::new(
        "IgnoredFilesList",
        Form::Patterns,
        "",
        "The files that may be in a cycle.",
    )],
    ..Builtin::new("misc-header-include-cycle", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    let sources = &tree.source.sources;
    for (directive, name) in includes(tree) {
        let (file, name) = (directive.range.file, Path::new(name.trim_matches(['"', '<', '>'])));
        let beside = cvet_frontend::normalize_path(&sources.path(file).with_file_name(name));
        let is_beside = tree.source.files_read.iter().any(|it| *it.0 == *beside)
            && directive.operands().starts_with('"');
        // A name may fit several files, of which the preprocessor has read the one that is meant.
        let is_unique =
            || tree.source.files_read.iter().filter(|it| it.0.ends_with(name)).count() == 1;
        let mut chain =
            std::iter::successors(Some(file), |&it| Some(sources.file(sources.included_at(it)?)));
        let again = chain.find(|&it| {
            if is_beside {
                sources.path(it) == beside
            } else {
                sources.path(it).ends_with(name) && is_unique()
            }
        });
        if again.is_some_and(|it| {
            !context.options.matches("IgnoredFilesList", &sources.path(it).to_string_lossy())
        }) {
            context.report(
                operand_range(directive),
                format!("'{}' is being included already", name.display()),
            );
        }
    }
    Some(())
}
