use crate::checks::prelude::*;

const PAGE: &str = "\
Finds nested calls of `std::min` or `std::max`, which take a list as well.

```cpp
int most(int a, int b, int c) { return std::max(a, std::max(b, c)); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &[
        LintOption::flag(
            "IgnoreNonTrivialTypes",
            true,
            "Leave alone the types that are not trivial to copy into the list.",
        ),
        LintOption::new(
            "IgnoreTrivialTypesOfSizeAbove",
            Form::Number,
            "32",
            "And those of more bytes than this.",
        ),
    ],
    ..Builtin::new("modernize-min-max-use-initializer-list", PAGE, || {
        for_matches(call_expr(&[argument_count_is(2), library_call(&["min", "max"])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let name = callee_name(tree, id);
    let is_link = |it: ExprId| {
        calls_library(tree, it, &[&name])
            && tree.arguments(tree.bare(it)).len() == 2
            && bare_type(tree, it).same_unqualified(tree[id].ty)
            && !tree.is_from_macro(it)
    };
    (is_link(id)
        && tree.arguments(id).iter().any(|&it| is_link(it))
        && !user(tree, id).is_some_and(is_link))
    .then_some(())?;
    if !tree.is_trivially_copyable(tree[id].ty) && context.options.flag("IgnoreNonTrivialTypes")
        || tree.ast.size_of(tree[id].ty)?
            > context.options.number("IgnoreTrivialTypesOfSizeAbove").into()
    {
        return None;
    }
    let (mut pending, mut leaves) = (vec![id], Vec::new());
    while let Some(next) = pending.pop() {
        match is_link(next) {
            true => pending.extend(tree.arguments(tree.bare(next)).iter().rev()),
            false => leaves.push(next),
        }
    }
    let texts = leaves
        .iter()
        .map(|&it| tree.text(it).filter(|_| bare_type(tree, it).same_unqualified(tree[id].ty)))
        .collect::<Option<Vec<_>>>();
    let list = Span::new(tree.find_token(tree[id].span, TokenKind::LParen)?, tree[id].span.end);
    // The list's form returns a value, and not a reference.
    let is_safe = tree.is_loaded(id) && !leaves.iter().any(|&it| has_effects(tree, it));
    context.report(id, format!("one '{name}' of a list would do")).fix(
        safe_if(is_safe),
        "Pass a list",
        texts.map(|it| tree.replace(list, format!("({{{}}})", it.join(", ")))),
    );
    Some(())
}
