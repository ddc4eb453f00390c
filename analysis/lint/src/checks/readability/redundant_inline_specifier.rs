use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `inline` on a function that is inline anyway.

It is `constexpr`, deleted, or defined in its class.

```cpp
struct Box { inline int size() { return 1; } };
inline constexpr int one() { return 1; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("readability-redundant-inline-specifier", PAGE, || {
        for_matches(function_decl(&[unless(is_implicit())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let keyword =
        specifier(tree, id, TokenKind::KwInline).filter(|&it| !tree.is_macro_token(it))?;
    let is_in_class =
        tree.parent(id).and_then(Node::decl).is_some_and(|it| tree.ast.record(it).is_some())
            && tree[id].first.is_none();
    (has_flag(tree, id, FunctionFlags::CONSTEXPR | FunctionFlags::DELETED)
        || is_in_class && defines_function(tree, id))
    .then_some(())?;
    context.report(keyword, format!("'{}' is inline without this", tree.decl_name(id))).fix(
        Safe,
        "Remove it",
        tree.remove(keyword),
    );
    Some(())
}
