use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a parameter without a name, in a function that is defined or overrides another.

A name in a comment is enough.

```cpp
void handle(int) {}
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("readability-named-parameter", PAGE, || {
        for_matches(function_decl(&[unless(is_implicit())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let first = tree.ast.function(tree.ast.first_declaration(id))?;
    let definition = first.definition.or(defines_function(tree, id).then_some(id));
    let is_written = definition
        .is_some_and(|it| !has_flag(tree, it, FunctionFlags::DEFAULTED | FunctionFlags::DELETED));
    (is_written || !first.overridden.is_empty()).then_some(())?;
    if matches!(tree[id].name, DeclName::Operator(Operator::Increment | Operator::Decrement)) {
        return None;
    }
    let is_bare = |&&it: &&DeclId| {
        let tokens = type_tokens(tree, it);
        let is_tag = tree.ast.type_of(it) == Type::NULLPTR
            || is_std_class(
                tree,
                tree.ast.non_reference(tree.ast.type_of(it)),
                &["nothrow_t", "in_place_t", "nullopt_t"],
            );
        tree[it].name == DeclName::Anonymous
            && !is_tag
            && !tokens.is_empty()
            && !tree.is_macro_token(tokens.start)
            && tree
                .gap(tokens.end - 1, tokens.end)
                .is_some_and(|it| !tree.range_text(it).contains("/*"))
    };
    let bare: Vec<_> =
        parameters(tree, id).iter().enumerate().filter(|it| is_bare(&it.1)).collect();
    let comment = |&(index, &parameter): &(usize, &DeclId)| {
        let others = definition.iter().chain(&first.overridden);
        let mut names =
            others.filter_map(|&it| tree[*parameters(tree, it).get(index)?].name.identifier());
        let name = names.next().map_or("unused", |it| tree.ast.text(it));
        tree.insert_after(type_tokens(tree, parameter), format!(" /*{name}*/"))
    };
    context.report(*bare.first()?.1, "this parameter has no name").fix(
        Safe,
        "Add a comment",
        bare.iter().map(comment).collect::<Edits>(),
    );
    Some(())
}
