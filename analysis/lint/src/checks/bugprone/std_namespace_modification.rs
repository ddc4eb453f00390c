use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a declaration that is added to `std` or `posix`.

Only specialisations for the program's own types are allowed there.

```cpp
namespace std { int counter; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-std-namespace-modification", PAGE, || {
        for_matches(namespace_decl(&[has_any_name(&["::std", "::posix"])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    for member in tree.children(id.into()).into_iter().filter_map(Node::decl) {
        let decl = &tree[member];
        let is_partial = matches!(decl.kind, DeclKind::Template(_))
            && tree.token_kind(decl.name_token + 1) == TokenKind::Less;
        let is_own = |it: Type| {
            tree.ast.record_of(it).is_some_and(|it| !is_std(tree, it))
                || tree.ast.enum_of(it).is_some()
        };
        let is_allowed = decl.specialization.is_some()
            && tree.type_arguments(member).any(|it| {
                is_own(it)
                    || tree.ast.record_of(it).is_some_and(|it| tree.type_arguments(it).any(is_own))
            });
        if !(is_partial
            || is_allowed
            || decl.is_implicit
            || matches!(decl.kind, DeclKind::StaticAssert(_)))
        {
            context.report(
                decl.name_token,
                format!("adding to namespace '{}' has undefined behaviour", tree.decl_name(id)),
            );
        }
    }
    Some(())
}
