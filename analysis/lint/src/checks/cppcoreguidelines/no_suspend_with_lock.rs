use crate::checks::coroutines::{is_standard, matched_coroutine, suspensions};
use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a coroutine that is suspended while a guard holds a mutex.

Whatever runs meanwhile and needs the mutex waits or deadlocks, and the coroutine may resume on
another thread, which must not unlock it. End the guard's scope first. Nothing is reported once the
guard has been named again, as it is to unlock it or to hand it to an awaiter.

```cpp
std::lock_guard guard(mutex);
co_await socket.send(message);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    is_default: true,
    applies_to: |language| language.is_cxx(),
    sees_instantiations: true,
    ..Builtin::new("cppcoreguidelines-no-suspend-with-lock", PAGE, || {
        for_matches(function_decl(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let function = matched_coroutine(tree, found)?;
    let suspensions = suspensions(tree, function);
    let variables = tree.subtree(function).filter_map(Node::decl);
    for guard in
        variables.filter(|&it| tree.ast[it].parent == Some(function) && takes_lock(tree, it))
    {
        let Some(scope) = tree.ancestors(guard).nth(1).map(|it| tree.span(it)) else { continue };
        let next_use = tree.references(guard).iter().map(|&it| tree[it].span.start).min();
        let held = Span::new(tree.ast[guard].span.end, next_use.unwrap_or(scope.end));
        if let Some(&suspension) = suspensions.iter().find(|&&it| held.contains(tree[it].span)) {
            let name = tree.ast.name_of(guard);
            context
                .report(
                    suspension,
                    format!("the coroutine is suspended while '{name}' holds a lock"),
                )
                .note(guard, "the lock is taken here");
        }
    }
    Some(())
}

fn takes_lock(tree: &Tree, guard: DeclId) -> bool {
    let Some(variable) = tree.ast.variable(guard).filter(|it| !it.is_parameter()) else {
        return false;
    };
    let is_put_off =
        |id: ExprId| is_standard(tree, tree[id].ty, &["defer_lock_t", "try_to_lock_t"]);
    let has_mutex =
        |id: ExprId| matches!(&tree[id].kind, ExprKind::Construct(it) if !it.arguments.is_empty());
    is_standard(tree, variable.ty, &["lock_guard", "scoped_lock", "shared_lock", "unique_lock"])
        && variable.initializer.is_some_and(|value| {
            tree.expressions(value).any(has_mutex) && !tree.expressions(value).any(is_put_off)
        })
}
