use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a reference that is bound to a temporary which is constructed on the spot.

A plain variable says the same.

```cpp
const std::string &name(\"a\");
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("readability-reference-to-constructed-temporary", PAGE, || {
        for_matches(
            var_decl(&[
                has_type(reference_type(&[])),
                unless(parm_var_decl(&[])),
                unless(is_implicit()),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let ExprKind::MaterializeTemporary { value, extended_by: Some(_) } =
        tree[tree.ast.ignore_parens(tree.initializer(id)?)].kind
    else {
        return None;
    };
    (construction(tree, value).is_some()
        && tree.loop_variable(tree.ancestors(id).nth(1)?) != Some(id))
    .then_some(())?;
    context.report(
        tree[id].name_token,
        format!("'{}' only keeps a new temporary alive", tree.decl_name(id)),
    );
    Some(())
}
