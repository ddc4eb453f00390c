use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a container that is swapped with a copy of itself, to give back its spare room.

```cpp
void trim(std::vector<int> &all) { std::vector<int>(all).swap(all); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    ..Builtin::new("modernize-shrink-to-fit", PAGE, || for_matches(method_call(&["swap"]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    is_called_on(tree, id, &["vector", "basic_string", "deque"]).then_some(())?;
    let (copy, container) = (construction(tree, tree.object(id)?)?, argument(tree, id, 0)?);
    tree.same_expression(*copy.arguments.first()?, container).then_some(())?;
    let call = tree
        .operand_text(container, Precedence::Postfix)
        .map(|it| tree.replace(id, format!("{it}.shrink_to_fit()")));
    context.report(id, "'shrink_to_fit' does this").fix(Safe, "Call it", call);
    Some(())
}
