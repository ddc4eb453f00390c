use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a move constructor that copies a member or base which could be moved.

```cpp
struct User { std::string name; User(User &&other) : name(other.name) {} };
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    ..Builtin::new("performance-move-constructor-init", PAGE, || {
        for_matches(cxx_constructor_decl(&[is_move_constructor()]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    written_body(tree, id)?;
    for initializer in tree.ast.function(id)?.initializers.iter().filter(|it| it.is_written) {
        let ty = tree[initializer.value].ty;
        let copies = construction(tree, initializer.value)
            .is_some_and(|it| tree.transfers_own_class(it.constructor, false));
        let is_const = matches!(initializer.target, InitializerTarget::Member(it) if tree.ast.type_of(it).is_const());
        if copies && !is_const && tree.is_movable(ty) {
            context.report(initializer.span, "the move constructor copies this");
        }
    }
    Some(())
}
