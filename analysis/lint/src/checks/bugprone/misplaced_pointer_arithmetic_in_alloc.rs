use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an integer that is added to the result of an allocation, rather than to its size.

```c
*text = (char *)malloc(size) + 1;
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    ..Builtin::new("bugprone-misplaced-pointer-arithmetic-in-alloc", PAGE, || {
        for_matches(binary_operator(&[has_any_operator_name(&["+", "-"])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (_, left, right) = binary(tree, id)?;
    let allocation = tree.uncast(left);
    (tree.ast.is_integral(tree[right].ty)
        && tree.token_kind(tree[left].span.end - 1) != TokenKind::Identifier)
        .then_some(())?;
    let size = match tree.new_expression(allocation) {
        Some(new) => new
            .array_length
            .or_else(|| tree.written_arguments(new.initializer?).last().copied())
            .filter(|&it| tree.ast.is_integral(tree[it].ty))?,
        None => *tree.arguments(allocation).last().filter(|_| {
            calls_library(tree, allocation, &["malloc", "alloca", "calloc", "realloc"])
        })?,
    };
    let offset = Span::new(tree.operator_token(id), tree[id].span.end);
    let edits = tree.span_text(offset).map(|text| {
        tree.insert_after(size, format!(" {text}")).and(tree.rewrap(
            tree[id].span,
            tree[left].span,
            "",
            "",
        ))
    });
    context.report(id, "the offset applies to the new pointer, and not to the size").fix(
        Unsafe,
        "Move it into the size",
        edits,
    );
    Some(())
}
