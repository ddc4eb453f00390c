use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a class that is declared but never used or defined, while another namespace has one of that name.

The declaration is probably in the wrong namespace.

```cpp
namespace net { class Socket; }
namespace io { class Socket {}; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    ..Builtin::new("bugprone-forward-declaration-namespace", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    let declared = tree.nodes().filter_map(Node::decl).filter_map(|id| match tree[id].kind {
        DeclKind::Forward(class)
            if is_at_namespace_scope(tree, id)
                && tree.ast.record(class)?.completion == Completion::Declared =>
        {
            Some((id, class))
        }
        _ => None,
    });
    for (id, class) in declared.collect::<Vec<_>>() {
        let is_namesake = |&(other, decl): &(DeclId, &Decl)| {
            decl.name == tree[class].name
                && decl.parent != tree[class].parent
                && tree.ast.record(other).is_some()
                && decl.specialization.is_none()
                && tree.ast.parent_record(other).is_none()
        };
        let Some((other, _)) = tree.ast.decls.iter().find(is_namesake) else { continue };
        let uses = |it: u32| {
            let is_declaration = tree.token_kind(it + 1) != TokenKind::Star
                && tree.token_kind(it + 1) != TokenKind::Amp
                && matches!(
                    tree.token_kind(it.saturating_sub(1)),
                    TokenKind::KwClass | TokenKind::KwStruct | TokenKind::KwUnion
                );
            Some(tree.token(it).symbol) == tree[class].name.identifier()
                && !is_declaration
                && !tree[other].span.contains(Span::single(it))
        };
        if !own_tokens(tree).any(uses) {
            context.report(
                tree[id].name_token,
                format!(
                    "'{}' is never defined here, but there is a '{}'",
                    tree.decl_name(class),
                    tree.ast.qualified_name(other)
                ),
            );
        }
    }
    Some(())
}
