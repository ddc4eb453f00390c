use cvet_matchers::inspect::text::has_directive;

use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an `else` after a branch that ends in `return`, `break`, `continue` or `throw`.

Without it the rest of the code needs one level less.

```c
if (!node) { return 0; } else { count(node); }
```

There is no fix if a variable would live longer than before, or if the `else` branch uses a variable
of the condition.
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    options: &[
        LintOption::flag("WarnOnUnfixable", true, "Report an `else` that has no fix too."),
        LintOption::flag(
            "WarnOnConditionVariables",
            true,
            "Report an `else` that uses a variable of the condition too.",
        ),
    ],
    ..Builtin::new("readability-else-after-return", PAGE, || {
        let exit =
            any_of(&[return_stmt(&[]), break_stmt(&[]), continue_stmt(&[]), cxx_throw_expr(&[])])
                .bind("exit");
        let then = has_then(any_of(&[exit.clone(), compound_stmt(&[has(exit)])]));
        for_matches(
            if_stmt(&[
                has_else(anything()),
                then,
                unless(is_constexpr()),
                has_parent(compound_stmt(&[])),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().stmt()?;
    let StmtKind::If { init, condition, then, otherwise: Some(otherwise), .. } = tree[id].kind
    else {
        return None;
    };
    let (exit, keyword) = (tree.span(found.get("exit")?).start, tree[then].span.end);
    // In another configuration the branch may not end so.
    if has_directive(tree.covering_text(Span::new(exit, keyword + 1))) {
        return None;
    }
    let declared = init
        .into_iter()
        .chain(condition.declaration)
        .flat_map(|it| tree.subtree(it))
        .filter_map(Node::decl);
    let declared: Vec<_> = declared.collect();
    let is_used_in_else =
        |&it: &DeclId| tree.mentions(tree[otherwise].span, &tree.decl_name(it)).next().is_some();
    let uses_condition = declared.iter().any(is_used_in_else);
    let holds_resource = declared.iter().any(|&it| tree.has_destructor(tree.ast.type_of(it)));
    let edits = unwrap(tree, id, then, otherwise).filter(|_| !uses_condition && !holds_resource);
    let options = &context.options;
    if uses_condition && !options.flag("WarnOnConditionVariables")
        || edits.is_none() && !options.flag("WarnOnUnfixable")
    {
        return None;
    }
    let finding =
        context.report(keyword, format!("'else' is needless after '{}'", tree.spelling(exit)));
    finding.fix(Safe, "Remove the 'else'", edits);
    Some(())
}

fn unwrap(tree: &Tree, whole: StmtId, then: StmtId, otherwise: StmtId) -> Option<Edits> {
    let (keyword, span) = (tree[then].span.end, tree[otherwise].span);
    let is_entered = tree.subtree(then).any(|it| tree.kind(it) == Kind::LabelStmt);
    let ends_in_exit = tree.leaves(tree.statement(*tree.statements(then).last()?));
    if tree.is_macro_token(keyword)
        || is_entered
        || !ends_in_exit
        || !may_join_block(tree, whole, otherwise)
    {
        return None;
    }
    let indentation = tree.indentation(tree[whole].span.start);
    let is_block =
        matches!(tree[otherwise].kind, StmtKind::Compound(_)) && !tree.is_macro_token(span.start);
    let inner = if is_block { Span::new(span.start + 1, span.end - 1) } else { span };
    let head = tree.file_range(Span::new(keyword, inner.start))?;
    let (before, after) = tree.rest_of_lines(head);
    let mut edits = match (before.trim().is_empty(), after.trim().is_empty() || inner.is_empty()) {
        (false, false) => {
            let start = head.start - (before.len() - before.trim_end().len()) as u32;
            let end = head.end + (after.len() - after.trim_start().len()) as u32;
            tree.replace(FileRange { start, end, ..head }, format!("\n{indentation}"))
        }
        _ => tree.remove(head),
    };
    if is_block && inner.is_empty() {
        return Some(tree.remove(Span::new(keyword, span.end)));
    }
    if is_block {
        edits = edits.and(tree.remove(span.end - 1));
    }
    Some(edits.and(dedent(tree, inner, keyword, indentation).unwrap_or_default()))
}

/// Whether the branch's declarations can move to the enclosing block: they must end where they
/// did, and clash with nothing.
fn may_join_block(tree: &Tree, whole: StmtId, otherwise: StmtId) -> bool {
    let is_declaration = |&it: &StmtId| matches!(tree[it].kind, StmtKind::Decl(_));
    let declarations = tree.statements(otherwise).into_iter().filter(is_declaration);
    let mut declared =
        declarations.flat_map(|it| tree.children(it.into())).filter_map(Node::decl).peekable();
    let (Some(block), Some(function)) = (tree.parent(whole), tree.enclosing_function(whole)) else {
        return false;
    };
    let earlier = Span::new(tree[function].span.start, tree[otherwise].span.start);
    declared.peek().is_none()
        || tree.ast.language.at_least(Standard::Cxx98)
            && tree.children(block).last() == Some(&whole.into())
            && declared.all(|it| tree.mentions(earlier, &tree.decl_name(it)).next().is_none())
}

/// Moves the lines of the statements left, to where the `if` is.
fn dedent(tree: &Tree, statements: Span, keyword: u32, indentation: &str) -> Option<Edits> {
    let range = tree
        .whole_expansions(statements)
        .filter(|_| tree.line(statements.start) > tree.line(keyword))?;
    let own = tree.indentation(statements.start);
    let (before, _) = tree.rest_of_lines(range);
    let surplus = own.strip_prefix(indentation).filter(|_| before == own)?.len() as u32;
    let mut start = range.start - own.len() as u32;
    let text = tree.range_text(FileRange { start, ..range });
    // Blanks inside a raw string or after a line splice may be data.
    (!text.contains("R\"") && !text.contains("\\\n") && !text.contains("\\\r")).then_some(())?;
    let mut edits = Edits::default();
    for line in text.split_inclusive('\n') {
        if line.starts_with(own) {
            edits = edits.and(tree.replace(FileRange { start, end: start + surplus, ..range }, ""));
        }
        start += line.len() as u32;
    }
    Some(edits)
}
