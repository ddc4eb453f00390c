use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a base of the curiously recurring pattern that any class can construct.

A class can then derive from it with the wrong argument. Make its constructors private, and the
argument its friend.

```cpp
template <class Derived> class Counted { public: Counted() {} };
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("bugprone-crtp-constructor-accessibility", PAGE, || {
        for_matches(class_template_specialization_decl(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let derived = tree
        .type_arguments(id)
        .filter_map(|it| tree.ast.record_of(it))
        .find(|&it| tree.ast.bases(it).iter().any(|base| base.record == id))?;
    let has_friend = tree
        .members(id)
        .any(|it| matches!(tree[it].kind, DeclKind::Friend(friend) if friend == derived))
        || (tree[id].span.start..tree[id].span.end)
            .any(|it| tree.token_kind(it) == TokenKind::KwFriend);
    let constructors: Vec<_> = tree
        .written_constructors(id)
        .filter(|&it| !has_flag(tree, it, FunctionFlags::DELETED))
        .collect();
    if tree.written_constructors(id).next().is_none() {
        context.report(
            tree[id].name_token,
            "the implicit constructor lets any class derive from this base",
        );
    } else if !has_friend && constructors.iter().any(|&it| tree[it].access == Access::Private) {
        context.report(
            tree[id].name_token,
            "the derived class is no friend, so it cannot use the private constructor",
        );
    }
    for constructor in constructors.into_iter().filter(|&it| tree[it].access != Access::Private) {
        context.report(
            tree[constructor].name_token,
            "this constructor lets any class derive from this base",
        );
    }
    Some(())
}
