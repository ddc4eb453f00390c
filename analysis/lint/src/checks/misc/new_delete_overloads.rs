use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an `operator new` without its `operator delete` in the same scope, or the reverse.

```cpp
struct Pooled { void *operator new(std::size_t); };
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("misc-new-delete-overloads", PAGE, || {
        for_matches(
            function_decl(&[unless(is_implicit()), unless(is_deleted()), unless(is_private())]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let DeclName::Operator(operator) = tree[id].name else { return None };
    let partner = match operator {
        Operator::New => Operator::Delete,
        Operator::Delete => Operator::New,
        Operator::NewArray => Operator::DeleteArray,
        Operator::DeleteArray => Operator::NewArray,
        _ => return None,
    };
    let is_placement = parameters(tree, id).get(1).is_some_and(|&it| {
        matches!(operator, Operator::New | Operator::NewArray)
            || !tree.ast.type_of(it).same_unqualified(tree.ast.size_type())
    });
    if is_placement || tree[id].first.is_some() && tree.ast.parent_record(id).is_some() {
        return None;
    }
    let scopes: Vec<_> = tree
        .ast
        .parent_record(id)
        .map(|it| all_bases(tree, it))
        .unwrap_or_default()
        .into_iter()
        .chain(tree[id].parent)
        .collect();
    let is_partner = |(other, decl): (DeclId, &Decl)| {
        decl.name == DeclName::Operator(partner)
            && !decl.is_implicit
            && decl.parent.is_some_and(|it| scopes.contains(&it))
            && (tree.ast.parent_record(other).is_some() || !tree.is_in_system_header(other.into()))
    };
    if tree.ast.decls.iter().any(is_partner) {
        return None;
    }
    context.report(
        tree[id].name_token,
        format!("there is no 'operator {}' to go with this", partner.spelling()),
    );
    Some(())
}
