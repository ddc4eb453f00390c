use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `reset()` on a smart pointer whose object has a `reset` too.

One character decides which is called.

```cpp
void drop(std::unique_ptr<Timer> &timer) { timer.reset(); }
void restart(std::unique_ptr<Timer> &timer) { timer->reset(); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    options: &[LintOption::new(
        "SmartPointers",
        Form::Text,
        "::std::shared_ptr;::std::unique_ptr;::boost::shared_ptr",
        "The smart pointers.",
    )],
    ..Builtin::new("readability-ambiguous-smartptr-reset-call", PAGE, || {
        for_matches(method_call(&["reset"]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    tree.written_arguments(id).is_empty().then_some(())?;
    let object = tree.bare(tree.object(id)?);
    let through =
        argument(tree, object, 0).filter(|_| tree.operator_name(object.into()) == Some("->"));
    let owner = through
        .map_or(tree.object_type(id), |it| Some(bare_type(tree, it)))
        .filter(|&it| tree.is_class(it, &context.options.list("SmartPointers")))?;
    let pointee = tree.ast.record_of(tree.type_arguments(tree.ast.record_of(owner)?).next()?)?;
    tree.methods_named(pointee, "reset").any(|it| tree.needs_no_arguments(it)).then_some(())?;
    let text = match through {
        Some(pointer) => {
            tree.operand_text(pointer, Precedence::Unary).map(|it| format!("(*{it}).reset()"))
        }
        None => tree
            .object_text(id)
            .filter(|_| is_discarded(tree, id))
            .map(|it| format!("{it} = nullptr")),
    };
    context.report(id, "both the smart pointer and its object have a 'reset'").fix(
        Safe,
        "Say which is meant",
        text.map(|it| tree.replace(id, it)),
    );
    Some(())
}
