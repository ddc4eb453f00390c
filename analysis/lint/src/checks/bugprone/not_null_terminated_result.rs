use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a copy or comparison of a string whose length is off by the terminator.

`memcpy` and `memmove` of `strlen(source)` bytes leave the copy unterminated, `memchr` over that
many never sees the terminator, and `strncmp` needs no more than that many.

```c
void copy(char *to, const char *from) { memcpy(to, from, strlen(from)); }
int starts(const char *a, const char *b) { return strncmp(a, b, strlen(b) + 1); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    ..Builtin::new("bugprone-not-null-terminated-result", PAGE, || {
        for_matches(
            library_call(&[
                "memcpy", "memmove", "wmemcpy", "wmemmove", "memchr", "wmemchr", "strncmp",
                "wcsncmp",
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let (first, second, length) =
        (argument(tree, id, 0)?, argument(tree, id, 1)?, argument(tree, id, 2)?);
    let name = callee_name(tree, id);
    if name.ends_with("cmp") {
        let longer = binary(tree, length).filter(|it| {
            it.0 == BinaryOperator::Add && integer_literal_value(tree, it.2) == Some(1)
        });
        let is_longer = longer.is_some_and(|it| {
            [first, second].into_iter().any(|text| is_length_of(tree, it.1, text))
        });
        let literal = literal_bytes(tree, second)
            .or(literal_bytes(tree, first))
            .filter(|_| name == "strncmp");
        (is_longer || integer_literal_value(tree, length)? == literal?.len() as u64 + 1)
            .then_some(())?;
        let shorter = longer
            .and_then(|it| tree.text(it.1))
            .map(str::to_owned)
            .or(literal.map(|it| it.len().to_string()));
        context
            .report(length, "the length takes in the terminator, so this is no test of a prefix")
            .fix(Unsafe, "Leave it out", shorter.map(|it| tree.replace(length, it)));
        return None;
    }
    let is_search = name.ends_with("chr");
    is_length_of(tree, length, if is_search { first } else { second }).then_some(())?;
    (is_search
        || target_type(tree, first).is_some_and(|it| is_character(tree, it))
            && !is_continued(tree, id, first))
    .then_some(())?;
    if is_search && tree.ast.fold_integer(second) != Some(0) {
        return None;
    }
    let message = if is_search {
        "the search stops before the terminator"
    } else {
        "the copy has no terminator"
    };
    context.report(id, message).fix(
        Unsafe,
        "Add 1 to the length",
        tree.insert_after(length, " + 1"),
    );
    Some(())
}

fn is_length_of(tree: &Tree, length: ExprId, text: ExprId) -> bool {
    let length = named_variable(tree, length).and_then(|it| tree.initializer(it)).unwrap_or(length);
    let same = |it| tree.same_expression(it, text);
    let owner = object_of(tree, length, &["size", "length"])
        .filter(|_| is_called_on(tree, length, &["basic_string"]));
    measured_string(tree, length).is_some_and(same)
        || owner
            .zip(object_of(tree, text, &["data", "c_str"]))
            .is_some_and(|(a, b)| tree.same_expression(a, b))
        || literal_bytes(tree, text)
            .is_some_and(|it| integer_literal_value(tree, length) == Some(it.len() as u64))
}

/// Whether the destination is an offset, or the block goes on to write to it.
fn is_continued(tree: &Tree, call: ExprId, destination: ExprId) -> bool {
    let block = surroundings(tree, call).find(|&it| tree.kind(it) == Kind::CompoundStmt);
    let writes = |it: ExprId| {
        let Some(target) = tree.assigned_operand(it).map(|it| tree.bare(it)) else { return false };
        let base =
            if let ExprKind::Subscript { base, .. } = tree[target].kind { base } else { target };
        tree[it].span.start > tree[call].span.start && tree.same_expression(base, destination)
    };
    tree.declaration(tree.bare(destination).into()).is_none()
        || block.is_some_and(|it| tree.expressions(it).any(writes))
}
