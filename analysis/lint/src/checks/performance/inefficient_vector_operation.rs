use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a loop that fills a new vector one element at a time, when the count is known before.

```cpp
for (int i = 0; i < n; i++) squares.push_back(i * i);
for (int item : all) copies.push_back(item);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    options: &[LintOption::new(
        "VectorLikeClasses",
        Form::Text,
        "::std::vector",
        "The classes that have `reserve`.",
    )],
    ..Builtin::new("performance-inefficient-vector-operation", PAGE, || {
        for_matches(any_of(&[for_stmt(&[]), cxx_for_range_stmt(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let push = tree.bare(only_expression(tree, tree.body(id.into())?)?);
    let vector = named_variable(tree, object_of(tree, push, &["push_back", "emplace_back"])?)?;
    (tree.is_class(tree.ast.type_of(vector), &context.options.list("VectorLikeClasses"))
        && tree.ancestors(vector).nth(1) == tree.parent(id))
    .then_some(())?;
    (tree.written_arguments(tree.initializer(vector)?).is_empty()
        && tree.references(vector).iter().all(|&it| {
            tree[it].span.start > tree[push].span.start || tree[push].span.contains(tree[it].span)
        }))
    .then_some(())?;
    let count = match tree[id].kind {
        StmtKind::For { init, condition, step, .. } => {
            let counter = tree.single_declaration(init?).filter(|&it| {
                tree.initializer(it).and_then(|it| integer_literal_value(tree, it)) == Some(0)
            })?;
            let (BinaryOperator::Less, left, bound) = binary(tree, condition?.value)? else {
                return None;
            };
            (tree.named(left) == Some(counter)
                && tree.operator_name(step?.into()) == Some("++")
                && tree.named(tree.unary_operand(step?)?) == Some(counter))
            .then_some(())?;
            if tree.expressions(bound).any(|it| tree.named(it) == Some(counter)) {
                return None;
            }
            tree.text(bound)?.to_owned()
        }
        _ => {
            let range = tree
                .range(id.into())
                .filter(|&it| tree.named(it).is_some() || own_field(tree, it).is_some())?;
            is_std_class(
                tree,
                tree[range].ty,
                &["vector", "set", "unordered_set", "map", "unordered_map", "array", "deque"],
            )
            .then_some(())?;
            format!("{}.size()", tree.text(range)?)
        }
    };
    let line = format!(
        "{}.reserve({count});\n{}",
        tree.decl_name(vector),
        tree.indentation(tree[id].span.start)
    );
    // A negative count would make `reserve` throw.
    context.report(push, "the vector grows step by step, though its size is known").fix(
        safe_if(tree.range(id.into()).is_some()),
        "Reserve the room",
        tree.insert_before(tree[id].span.start, line),
    );
    Some(())
}
