use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a function that is larger than the options allow.

```c
int volume(int a, int b, int c) { return a * b * c; }
void steps(int n) { n++; n++; n++; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    options: &[
        LintOption::new("StatementThreshold", Form::Number, "800", "The most statements."),
        LintOption::new("LineThreshold", Form::Text, "none", "The most lines."),
        LintOption::new("BranchThreshold", Form::Text, "none", "The most branches and loops."),
        LintOption::new("ParameterThreshold", Form::Text, "none", "The most parameters."),
        LintOption::new("NestingThreshold", Form::Text, "none", "The deepest nesting of blocks."),
        LintOption::new("VariableThreshold", Form::Text, "none", "The most local variables."),
    ],
    ..Builtin::new("readability-function-size", PAGE, || {
        for_matches(function_decl(&[is_definition()]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let body = written_body(tree, id).filter(|_| !tree.is_call_operator_of_lambda(id))?;
    let branches =
        |it: Node| is_loop(tree, it) || matches!(tree.kind(it), Kind::IfStmt | Kind::SwitchStmt);
    let is_block = |it: Node| tree.kind(it) == Kind::CompoundStmt;
    let count = |holds: &dyn Fn(Node) -> bool| tree.subtree(body).filter(|&it| holds(it)).count();
    let measures: [(&str, &str, &dyn Fn() -> usize); 6] = [
        ("StatementThreshold", "statements", &|| {
            count(&|it| {
                !is_block(it) && tree.parent(it).is_some_and(|it| is_block(it) || branches(it))
            })
        }),
        ("LineThreshold", "lines", &|| {
            tree.line(tree[body].span.end - 1).saturating_sub(tree.line(tree[body].span.start))
                as usize
        }),
        ("BranchThreshold", "branches", &|| count(&branches)),
        ("ParameterThreshold", "parameters", &|| parameters(tree, id).len()),
        ("NestingThreshold", "levels of blocks", &|| {
            tree.subtree(body)
                .filter(|&it| is_block(it))
                .map(|it| 1 + surroundings(tree, it).filter(|&it| is_block(it)).count())
                .max()
                .unwrap_or(0)
        }),
        ("VariableThreshold", "variables", &|| {
            count(&|it| {
                tree.kind(it) == Kind::VarDecl && it.decl().is_some_and(|it| !tree[it].is_implicit)
            })
        }),
    ];
    let excess = measures.into_iter().filter_map(|(option, noun, measure)| {
        let (limit, size) =
            context.options.text(option).parse::<usize>().ok().map(|limit| (limit, measure()))?;
        (size > limit).then(|| format!("{size} {noun}, and {limit} are allowed"))
    });
    let notes: Vec<_> = excess.collect();
    if notes.is_empty() {
        return None;
    }
    let finding =
        context.report(tree[id].name_token, format!("'{}' is too large", tree.decl_name(id)));
    for note in notes {
        finding.note(tree[id].name_token, note);
    }
    Some(())
}
