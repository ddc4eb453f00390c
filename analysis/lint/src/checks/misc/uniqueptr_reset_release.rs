use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `a.reset(b.release())` between two `std::unique_ptr`, which a move says directly.

```cpp
void take(std::unique_ptr<int> &to, std::unique_ptr<int> &from) { to.reset(from.release()); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    ..Builtin::new("misc-uniqueptr-reset-release", PAGE, || {
        for_matches(cxx_member_call_expr(&[argument_count_is(1), method_call(&["reset"])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let release = tree.bare(argument(tree, id, 0)?);
    let source = object_of(tree, release, &["release"])?;
    (is_called_on(tree, id, &["unique_ptr"]) && is_called_on(tree, release, &["unique_ptr"]))
        .then_some(())?;
    let deleter = |call| tree.type_arguments(tree.ast.record_of(tree.object_type(call)?)?).nth(1);
    [id, release]
        .into_iter()
        .all(|it| deleter(it).is_some_and(|it| is_std_class(tree, it, &["default_delete"])))
        .then_some(())?;
    let is_temporary = tree[tree.bare(source)].category != Category::LValue
        && !tree.ast.is_pointer(bare_type(tree, source));
    let edits =
        tree.object_text(id).zip(tree.object_text(release)).filter(|_| is_discarded(tree, id)).map(
            |(to, from)| {
                tree.replace(
                    id,
                    if is_temporary {
                        format!("{to} = {from}")
                    } else {
                        format!("{to} = std::move({from})")
                    },
                )
            },
        );
    context
        .report(tree.method_token(id)?, "a move assignment does this")
        .fix(Safe, "Move it", edits);
    Some(())
}
