use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `FILE` that is declared or dereferenced, and a pthread mutex or condition that is passed by value.

Only the original object works.

```c
void log_to(FILE file);
void guard(pthread_mutex_t lock);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    ..Builtin::new("misc-non-copyable-objects", PAGE, || {
        for_matches(
            any_of(&[var_decl(&[]), field_decl(&[]), unary_operator(&[has_operator_name("*")])]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root();
    let ty = id.decl().map(|it| tree.ast.type_of(it)).or(id.expr().map(|it| tree[it].ty))?;
    let class = tree.ast.record_of(ty)?;
    let name = tree
        .ast
        .record(class)?
        .typedef_name
        .map_or_else(|| tree.decl_name(class), |it| tree.ast.text(it).into());
    let is_copy = id.expr().is_some() || tree.kind(id) == Kind::ParmVarDecl;
    (matches!(&*name, "_IO_FILE" | "FILE")
        || is_copy && matches!(&*name, "pthread_mutex_t" | "pthread_cond_t"))
    .then_some(())?;
    let place = id.decl().map_or(Place::from(id), |it| tree[it].name_token.into());
    context.report(place, "an object of this type must be used only through a pointer");
    Some(())
}
