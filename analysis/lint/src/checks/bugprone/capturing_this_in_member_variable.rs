use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a function member that is initialised with a lambda which captures `this`, in a class that the compiler copies or moves.

The copy's lambda still points to the old object.

```cpp
struct Button { Button() : on_click([this] { clicks++; }) {} std::function<void()> on_click; int clicks; };
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    options: &[LintOption::new(
        "FunctionWrapperTypes",
        Form::Patterns,
        "::std::function;::std::move_only_function;::boost::function",
        "The types that hold functions.",
    )],
    ..Builtin::new("bugprone-capturing-this-in-member-variable", PAGE, || {
        for_matches(lambda_expr(&[has_any_capture(lambda_capture(&[captures_this()]))]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let field = match tree.ancestors(id).find(|it| it.expr().is_none())? {
        Node::Initializer { constructor, index } => {
            let InitializerTarget::Member(field) =
                tree.ast.function(constructor)?.initializers[index].target
            else {
                return None;
            };
            field
        }
        other => other.decl().filter(|&it| tree.ast.field(it).is_some())?,
    };
    let class = tree.ast.parent_record(field)?;
    context
        .options
        .is_listed(tree, "FunctionWrapperTypes", tree.ast.record_of(tree.ast.type_of(field))?)
        .then_some(())?;
    let is_own = |it: DeclId| {
        (tree[it].name == DeclName::Constructor || is_assignment(tree, it))
            && !has_flag(tree, it, FunctionFlags::DEFAULTED)
            && [false, true].into_iter().any(|is_move| tree.transfers_own_class(it, is_move))
    };
    if written_methods(tree, class).any(is_own) || !tree.is_copyable(tree.ast.type_of(class)) {
        return None;
    }
    context.report(id, "after a copy or a move, this lambda's 'this' is the old object");
    Some(())
}
