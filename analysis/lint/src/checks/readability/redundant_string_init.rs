use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a string that is initialised with `\"\"`, as it would be anyway.

```cpp
std::string name = \"\";
struct User { User() : title(\"\") {} std::string title; };
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    options: &[LintOption::new(
        "StringNames",
        Form::Text,
        "::std::basic_string_view;::std::basic_string",
        "The classes of strings.",
    )],
    ..Builtin::new("readability-redundant-string-init", PAGE, || {
        for_matches(
            any_of(&[
                var_decl(&[unless(parm_var_decl(&[]))]),
                field_decl(&[]),
                cxx_ctor_initializer(&[is_written()]),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root();
    // Without its initialiser, such a variable would have no type or no definition.
    if tree.variable(id).is_some_and(|it| {
        it.flags.contains(VariableFlags::DEDUCED) || it.storage == StorageClass::Extern
    }) {
        return None;
    }
    let value = match id.decl() {
        Some(decl) => {
            tree.initializer(decl).filter(|_| !tree.ast.is_reference(tree.ast.type_of(decl)))?
        }
        None => tree.children(id).first()?.expr()?,
    };
    tree.is_class(tree[value].ty, &context.options.list("StringNames")).then_some(())?;
    let &[text] = tree.written_arguments(tree.uncast(value)) else { return None };
    (construction(tree, value).is_some() && literal_bytes(tree, text)?.is_empty()).then_some(())?;
    let (place, edits) = match id.decl() {
        Some(decl) => (
            Span::single(tree[decl].name_token),
            tree.replace(
                Span::new(tree[decl].name_token, tree[decl].span.end),
                tree.decl_name(decl),
            ),
        ),
        None => (tree.span(id), tree.replace(text, "")),
    };
    // An empty view has no data, and one of "" has.
    context.report(place, "a string is empty without this").fix(
        safe_if(tree.is_string(tree[value].ty) && !tree.is_from_macro(text)),
        "Remove it",
        edits,
    );
    Some(())
}
