use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a stray `;` that becomes the body of an `if` or a loop.

A loop is reported only if what follows is indented, braced or on the same line, as a body would
be. Put a loop's deliberate `;` on a line of its own. A comment before the `;` also marks it as meant.

```c
if (count > limit);
    count = limit;
```

The fix removes the `;`, and is unsafe because it changes what the program does.
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    is_default: true,
    sees_instantiations: true,
    ..Builtin::new("bugprone-suspicious-semicolon", PAGE, || {
        let empty = null_stmt(&[]).bind("semicolon");
        let branch = if_stmt(&[
            has_then(empty.clone()),
            unless(has_else(anything())),
            unless(is_constexpr()),
        ]);
        for_matches(any_of(&[branch, stmt(&[has_body(empty), unless(do_stmt(&[]))])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let keyword = tree.span(found.root()).start;
    let semicolon = tree.span(found.get("semicolon")?).start;
    let header_end = Span::new(semicolon.checked_sub(1)?, semicolon + 1);
    // Anything between the two is a macro that expands to nothing, or a comment that says why.
    let between = tree.span_text(header_end)?.trim_start_matches(')').trim_end_matches(';');
    let is_branch = tree.kind(found.root()) == Kind::IfStmt;
    let is_adjacent = between.trim().is_empty() && (is_branch || !between.contains('\n'));
    if !is_adjacent || tree.has_macro_token(header_end) {
        return None;
    }
    let next = semicolon + 1;
    let looks_like_body = tree.token_kind(next) == TokenKind::LBrace
        || tree.line(next) == tree.line(semicolon)
        || tree.indentation(next).len() > tree.indentation(keyword).len();
    let is_last = tree.token_kind(next) == TokenKind::RBrace;
    if is_branch || looks_like_body && !is_last {
        let has_successor = !is_last && tree.kind(tree.parent(found.root())?) == Kind::CompoundStmt;
        let message = format!("this ';' is the whole body of the '{}'", tree.spelling(keyword));
        let edits = has_successor.then(|| tree.replace(semicolon, ""));
        context.report(semicolon, message).fix(Unsafe, "Remove the ';'", edits);
    }
    Some(())
}
