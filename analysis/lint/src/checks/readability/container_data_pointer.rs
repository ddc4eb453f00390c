use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `&container[0]`, for which there is `data()`.

That also works for an empty container.

```cpp
int *start(std::vector<int> &all) { return &all[0]; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &[LintOption::new(
        "IgnoredContainers",
        Form::Patterns,
        "",
        "The classes to leave alone.",
    )],
    ..Builtin::new("readability-container-data-pointer", PAGE, || {
        for_matches(unary_operator(&[has_operator_name("&")]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let element = tree.bare(tree.unary_operand(id)?);
    let ExprKind::OperatorCall { operator: Operator::Subscript, .. } = tree[element].kind else {
        return None;
    };
    let (container, index) = tree.operands(element)?;
    let class = tree
        .ast
        .record_of(bare_type(tree, container))
        .filter(|_| integer_literal_value(tree, index) == Some(0) && !tree.is_from_macro(id))?;
    let mut methods = tree
        .methods_named(class, "data")
        .filter(|&it| tree[it].access == Access::Public && parameters(tree, it).is_empty())
        .peekable();
    (methods.peek().is_some() && !context.options.is_listed(tree, "IgnoredContainers", class))
        .then_some(())?;
    // Before C++17 a string's `data` is const.
    let has_same_type =
        methods.any(|it| tree.ast.function_type(it).is_some_and(|it| it.result == tree[id].ty));
    let text = tree.operand_text(container, Precedence::Postfix).filter(|_| has_same_type);
    context.report(id, "'data' gives this pointer").fix(
        safe_if(is_std(tree, class)),
        "Call it",
        text.map(|it| tree.replace(id, format!("{it}.data()"))),
    );
    Some(())
}
