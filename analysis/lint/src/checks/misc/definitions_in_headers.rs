use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a function or variable with external linkage that a header defines, and that is not `inline`.

Two files that include the header will not link.

```cpp
int counter = 0;
int next() { return ++counter; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: |language| language.at_least(Standard::Cxx11),
    ..Builtin::new("misc-definitions-in-headers", PAGE, || {
        for_matches(
            any_of(&[
                function_decl(&[]),
                var_decl(&[has_global_storage(), unless(is_static_local())]),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let (token, first) = (tree[id].name_token, tree.ast.first_declaration(id));
    (is_in_header(tree, token)
        && is_at_namespace_scope(tree, id)
        && tree.has_external_linkage(first)
        && !is_in_anonymous_namespace_scope(tree, id))
    .then_some(())?;
    let is_function = tree.ast.function(id).is_some();
    let is_defined = match tree.ast.variable(id) {
        Some(it) => {
            defines_variable(tree, id)
                && !it.flags.intersects(VariableFlags::INLINE | VariableFlags::CONSTEXPR)
        }
        None => {
            defines_function(tree, id)
                && !has_flag(
                    tree,
                    id,
                    FunctionFlags::INLINE | FunctionFlags::CONSTEXPR | FunctionFlags::DELETED,
                )
                && tree.decl_name(id) != "main"
        }
    };
    (is_defined && !tree.ast.is_instantiated(first) && tree.ast.attribute(first, "weak").is_none())
        .then_some(())?;
    let edits = (is_function && tree[first].specialization.is_none())
        .then(|| tree.insert_before(tree[id].span.start, "inline "));
    // An inline function has no definition unless it is used.
    context
        .report(
            token,
            format!("'{}' is defined in a header without being inline", tree.decl_name(id)),
        )
        .fix(Unsafe, "Make it inline", edits);
    Some(())
}
