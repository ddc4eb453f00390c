use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a function that returns its const reference parameter by reference.

The result dangles if the argument was a temporary.

```cpp
const Text &same(const Text &text) { return text; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("bugprone-return-const-ref-from-parameter", PAGE, || {
        for_matches(return_stmt(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let (StmtKind::Return(Some(value)), function) = (&tree[id].kind, tree.enclosing_function(id)?)
    else {
        return None;
    };
    let result = tree.ast.function_type(function)?.result;
    matches!(tree.ast.kind(result), TypeKind::LValueReference(to) if to.is_const()).then_some(())?;
    let values = match tree[tree.bare(*value)].kind {
        ExprKind::Conditional { then, otherwise, .. } => vec![then, otherwise],
        _ => vec![*value],
    };
    for value in values {
        let Some(index) = parameters(tree, function)
            .iter()
            .position(|&it| tree.named(value) == Some(it) && tree.ast.type_of(it) == result)
        else {
            continue;
        };
        let refuses_temporaries = |(other, decl): (DeclId, &Decl)| {
            decl.name == tree[function].name
                && decl.parent == tree[function].parent
                && parameters(tree, other).get(index).is_some_and(|&it| {
                    matches!(tree.ast.kind(tree.ast.type_of(it)), TypeKind::RValueReference(_))
                })
        };
        if tree.ast.attribute(parameters(tree, function)[index], "lifetimebound").is_none()
            && !tree.ast.decls.iter().any(refuses_temporaries)
        {
            context.report(value, "the returned reference dangles if the argument is a temporary");
        }
    }
    Some(())
}
