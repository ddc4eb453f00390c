use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an unused local variable of a library type whose construction has no effect.

Compilers keep quiet about it because it has a destructor.

```cpp
std::string title = \"unused\";
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    options: &[
        LintOption::new(
            "IncludeTypes",
            Form::Patterns,
            "::std::.*mutex;::std::future;::std::basic_string;::std::basic_regex;::std::basic_istringstream;::std::basic_stringstream;::std::bitset;::std::filesystem::path",
            "The types to report.",
        ),
        LintOption::new("ExcludeTypes", Form::Patterns, "", "The types to leave alone."),
    ],
    ..Builtin::new("bugprone-unused-local-non-trivial-variable", PAGE, || {
        for_matches(
            var_decl(&[
                has_local_storage(),
                unless(parm_var_decl(&[])),
                unless(is_exception_variable()),
                unless(is_implicit()),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let (class, name) = (tree.ast.record_of(tree.ast.type_of(id))?, tree.decl_name(id));
    (tree.references(id).is_empty()
        && tree[id].attributes.is_empty()
        && !name.is_empty()
        && name != "_")
        .then_some(())?;
    (context.options.is_listed(tree, "IncludeTypes", class)
        && !context.options.is_listed(tree, "ExcludeTypes", class))
    .then_some(())?;
    (tree.mentions(tree[tree.enclosing_function(id)?].span, &name).count() == 1).then_some(())?;
    context.report(tree[id].name_token, format!("'{name}' is never used"));
    Some(())
}
