use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `count` or `find` that only tests for membership, on a container that has `contains`.

```cpp
bool has(std::set<int> &ids, int id) { return ids.count(id) > 0; }
bool lacks(std::set<int> &ids, int id) { return ids.find(id) == ids.end(); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("readability-container-contains", PAGE, || {
        for_matches(method_call(&["count", "find"]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let class = tree
        .ast
        .record_of(tree.object_type(id)?)
        .filter(|_| tree.written_arguments(id).len() == 1)?;
    let has_it = |class| tree.members(class).any(|it| tree.decl_name(it) == "contains");
    (has_it(class) || all_bases(tree, class).into_iter().any(has_it)).then_some(())?;
    let test = tree
        .ancestors(id)
        .map_while(Node::expr)
        .take(4)
        .filter(|&it| operation(tree, it).is_some_and(|it| compares(it.0)))
        .find(|&it| {
            operation(tree, it)
                .is_some_and(|(_, a, b)| tree.written(a) == id || tree.written(b) == id)
        });
    let (whole, is_positive) =
        match (test.and_then(|it| operation(tree, it)), &*callee_name(tree, id)) {
            (None, "count") if tree[tree.dressed(id)].ty.is_bool() => (id, true),
            (Some((operator, a, b)), "count") => {
                let is_first = tree.written(a) == id;
                let bound = tree.ast.fold_integer(if is_first { b } else { a })?;
                let holds = |count: i128| {
                    operator.holds_for(Some(if is_first {
                        count.cmp(&bound)
                    } else {
                        bound.cmp(&count)
                    }))
                };
                (holds(0) != holds(1) && holds(1) == holds(2)).then_some(())?;
                (test?, holds(1)?)
            }
            (Some((BinaryOperator::Equal | BinaryOperator::NotEqual, a, b)), _) => {
                let other = if tree.written(a) == id { b } else { a };
                let is_end = object_of(tree, other, &["end"])
                    .zip(tree.object(id))
                    .is_some_and(|(a, b)| tree.same_expression(a, b));
                (is_end
                    || tree
                        .declaration(tree.bare(other).into())
                        .is_some_and(|it| tree.decl_name(it) == "npos"))
                .then_some(())?;
                // C++20 rewrites `!=` as a negated `==`.
                let whole = tree
                    .ancestors(test?)
                    .map_while(Node::expr)
                    .take_while(|&it| {
                        tree[it].span == tree[tree.dressed(id)].span.to(tree[other].span)
                    })
                    .last()
                    .unwrap_or(test?);
                (whole, tree.token_kind(tree.operator_token(test?)) == TokenKind::BangEqual)
            }
            _ => return None,
        };
    let token = tree.method_token(id)?;
    let edits = tree.replace(token, "contains").and(tree.rewrap(
        tree[whole].span,
        tree[id].span,
        if is_positive { "" } else { "!" },
        "",
    ));
    context.report(token, "'contains' says this directly").fix(Safe, "Call it", edits);
    Some(())
}
