use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a class that inherits from `std::enable_shared_from_this`, but not publicly.

`shared_from_this` then always throws.

```cpp
class Session : std::enable_shared_from_this<Session> {};
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    ..Builtin::new("bugprone-incorrect-enable-shared-from-this", PAGE, || {
        for_matches(cxx_record_decl(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let shares =
        |it: DeclId| is_std_class(tree, tree.ast.type_of(it), &["enable_shared_from_this"]);
    let base = tree.ast.bases(id).iter().find(|it| {
        it.access != Access::Public
            && (shares(it.record) || all_bases(tree, it.record).into_iter().any(shares))
    })?;
    let access = [TokenKind::KwPrivate, TokenKind::KwProtected]
        .into_iter()
        .find_map(|it| tree.find_token(base.span, it));
    let edits = access
        .map_or_else(|| tree.insert_before(base.span, "public "), |it| tree.replace(it, "public"));
    context
        .report(tree[id].name_token, "'enable_shared_from_this' works only as a public base")
        .fix(Unsafe, "Make it public", edits);
    Some(())
}
