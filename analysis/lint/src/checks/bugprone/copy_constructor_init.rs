use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a copy constructor that default-constructs a base with data, rather than copying it.

```cpp
struct Lossy : Base { Lossy(const Lossy &other) {} };
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("bugprone-copy-constructor-init", PAGE, || {
        for_matches(cxx_constructor_decl(&[is_copy_constructor()]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let body = written_body(tree, id)?;
    let all = &tree.ast.function(id)?.initializers;
    let source = tree.decl_name(parameters(tree, id)[0]);
    for initializer in all {
        let InitializerTarget::Base { record, .. } = initializer.target else { continue };
        let has_data = all_bases(tree, record)
            .into_iter()
            .chain([record])
            .any(|it| !tree.ast.fields(it).is_empty());
        let hides_copy = tree.written_constructors(record).any(|it| {
            tree.transfers_own_class(it, false)
                && (tree[it].access == Access::Private
                    || has_flag(tree, it, FunctionFlags::DELETED))
        });
        if !has_data || hides_copy || !tree.written_arguments(initializer.value).is_empty() {
            continue;
        }
        if initializer.is_written && construction(tree, initializer.value).is_none() {
            continue;
        }
        let call = format!("{}({source})", tree.decl_name(record));
        let edits = match all.iter().filter(|it| it.is_written).map(|it| it.span).min() {
            _ if initializer.is_written => {
                tree.insert_before(initializer.span.end - 1, source.clone())
            }
            Some(first) => tree.insert_before(first, format!("{call}, ")),
            None => tree.insert_before(body, format!(": {call} ")),
        };
        let is_plain = !source.is_empty() && tree[record].specialization.is_none();
        context.report(tree[id].name_token, "this copy constructor does not copy a base").fix(
            Unsafe,
            "Copy it",
            is_plain.then_some(edits),
        );
    }
    Some(())
}
