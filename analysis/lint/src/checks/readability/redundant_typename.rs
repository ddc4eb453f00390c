use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `typename` where only a type can stand.

That is before a qualified name outside any template, and from C++20 on in an alias, a typedef or a
named cast.

```cpp
typename Box::Item first;
template <class T> using ItemOf = typename T::Item;
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("readability-redundant-typename", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    let is_outermost = |&it: &DeclId| {
        is_at_namespace_scope(tree, it) && !matches!(tree[it].kind, DeclKind::Namespace(_))
    };
    let is_generic = |it| matches!(tree.token_kind(it), TokenKind::KwTemplate | TokenKind::KwAuto);
    let declarations = tree.nodes().filter_map(Node::decl).filter(is_outermost);
    let plain = declarations
        .filter(|&it| !tree.ast.is_instantiated(it) && tree[it].specialization.is_none())
        .map(|it| tree[it].span);
    let plain =
        plain.filter(|it| !(it.start..it.end).any(is_generic)).flat_map(|it| it.start..it.end);
    let outside_templates: FxHashSet<_> =
        plain.filter(|&it| tree.token_kind(it) == TokenKind::KwTypename).collect();
    for token in own_tokens(tree)
        .filter(|&it| tree.token_kind(it) == TokenKind::KwTypename && !tree.is_macro_token(it))
    {
        let is_alias = tree.token_kind(token - 1) == TokenKind::Equal
            && tree.token_kind(token.saturating_sub(3)) == TokenKind::KwUsing;
        let is_cast = tree.token_kind(token - 1) == TokenKind::Less
            && tree.spelling(token - 2).ends_with("_cast")
            && tree.token_kind(token - 2).is_keyword();
        let is_implied = tree.ast.language.at_least(Standard::Cxx20) && (is_alias || is_cast);
        if is_implied || outside_templates.contains(&token) {
            context.report(token, "'typename' is needless here").fix(
                Safe,
                "Remove it",
                tree.remove(token),
            );
        }
    }
    Some(())
}
