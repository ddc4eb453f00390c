use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a statement that declares several local variables.

There is a fix where every declarator is a name with at most `*` and `&` before it.

```c
int *first, second = 2;
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    fixes_instantiations: false,
    ..Builtin::new("readability-isolate-declaration", PAGE, || {
        for_matches(decl_stmt(&[has_parent(compound_stmt(&[]))]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let StmtKind::Decl(all) = &tree[id].kind else { return None };
    (all.len() > 1
        && all.iter().all(|&it| {
            tree.ast.variable(it).is_some_and(|it| it.bindings.is_empty()) && !tree[it].is_implicit
        }))
    .then_some(())?;
    let start = tree[id].span.start;
    let declarator = (start..tree[all[0]].name_token)
        .rev()
        .take_while(|&it| {
            matches!(tree.token_kind(it), TokenKind::Star | TokenKind::Amp | TokenKind::AmpAmp)
        })
        .last()
        .unwrap_or(tree[all[0]].name_token);
    let is_plain =
        !matches!(tree.token_kind(declarator - 1), TokenKind::LParen | TokenKind::ColonColon)
            && tree.find_token(Span::new(start, declarator), TokenKind::Star).is_none();
    let split = |ty: &str| {
        all[..all.len() - 1]
            .iter()
            .map(|&it| {
                let comma = tree[it].span.end;
                let range = FileRange {
                    end: tree.gap(comma, comma + 1)?.end,
                    ..tree.token_range(tree.token(comma))
                };
                (tree.token_kind(comma) == TokenKind::Comma)
                    .then(|| tree.replace(range, format!(";\n{}{ty} ", tree.indentation(start))))
            })
            .collect::<Option<Edits>>()
    };
    let edits = tree
        .span_text(Span::new(start, declarator))
        .filter(|_| {
            is_plain && !tree.is_from_macro(id) && !tree.covering_text(tree[id].span).contains('#')
        })
        .and_then(split);
    context.report(id, "this declares several variables").fix(
        Safe,
        "Declare each by itself",
        edits,
    );
    Some(())
}
