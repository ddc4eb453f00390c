use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a private special member that is never defined, and a deleted method that is not public.

`= delete` in the public part gives the clearer error.

```cpp
class Unique { Unique(const Unique &); };
class Hidden { Hidden &operator=(const Hidden &) = delete; };
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    fixes_instantiations: false,
    options: &[LintOption::flag("IgnoreMacros", true, "Leave macros alone.")],
    ..Builtin::new("modernize-use-equals-delete", PAGE, || {
        for_matches(cxx_method_decl(&[unless(is_public()), unless(is_implicit())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let token = tree[id].name_token;
    if tree[id].first.is_some()
        || tree.is_macro_token(token) && context.options.flag("IgnoreMacros")
    {
        return None;
    }
    if has_flag(tree, id, FunctionFlags::DELETED) {
        context.report(token, "a deleted method is better public");
        return None;
    }
    let is_special = |it: DeclId| {
        let transfers =
            || tree.transfers_own_class(it, false) || tree.transfers_own_class(it, true);
        match tree[it].name {
            DeclName::Constructor => tree.needs_no_arguments(it) || transfers(),
            name => name == DeclName::Destructor || is_assignment(tree, it) && transfers(),
        }
    };
    let is_defined = |it: DeclId| {
        defines_function(tree, it)
            || has_flag(tree, it, FunctionFlags::PURE)
            || tree.ast.function(it).is_some_and(|it| it.definition.is_some())
    };
    (tree[id].access == Access::Private && is_special(id) && !is_defined(id)).then_some(())?;
    // Otherwise the definitions may all be in another file.
    written_methods(tree, tree.ast.parent_record(id)?)
        .all(|it| is_special(it) || is_defined(it))
        .then_some(())?;
    let is_used =
        tree.nodes().filter_map(Node::expr).any(|it| tree.ast.direct_callee(it) == Some(id));
    let edits = (!is_used).then(|| tree.insert_after(id, " = delete"));
    context.report(token, "this member is private and undefined only to forbid its use").fix(
        safe_if(tree.transfers_own_class(id, false)),
        "Delete it",
        edits,
    );
    Some(())
}
