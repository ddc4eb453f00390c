use cvet_matchers::inspect::text::count_word;

use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a named parameter that its function never uses.

```cpp
int area(int width, int height) { return width * width; }
```

In C++ the fix turns the name into a comment. If only this file can call the function, and does so
directly with a plain argument, the fix removes the parameter and the arguments instead, in C too.
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    sees_instantiations: true,
    options: &[
        LintOption::flag("StrictMode", false, "Report functions with an empty body too."),
        LintOption::flag("IgnoreVirtual", false, "Leave virtual methods alone."),
    ],
    ..Builtin::new("misc-unused-parameters", PAGE, || {
        for_matches(
            function_decl(&[has_body(anything()), unless(is_implicit()), unless(is_defaulted())]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let (id, function) = (found.root().decl()?, tree.function(found.root())?);
    let is_stub = tree.statements(function.body?).is_empty()
        && !function.initializers.iter().any(|it| it.is_written);
    if is_stub && !context.options.flag("StrictMode")
        || tree.function_flags(id).contains(FunctionFlags::VIRTUAL)
            && context.options.flag("IgnoreVirtual")
        || tree.is_call_operator_of_lambda(id)
        || tree.ast.attribute(id, "naked").is_some()
    {
        return None;
    }
    for (index, &parameter) in function.parameters.iter().enumerate() {
        let (name, token) = (tree.decl_name(parameter), tree[parameter].name_token);
        let is_marked =
            ["unused", "maybe_unused"].iter().any(|it| tree.ast.attribute(parameter, it).is_some());
        let after = Span::new(token + 1, tree[id].span.end.max(tree[function.body?].span.end));
        let is_initialized_member = |it: u32| {
            function.initializers.iter().any(|init| init.is_written && init.span.start == it)
        };
        let is_mentioned = || tree.mentions(after, &name).any(|it| !is_initialized_member(it));
        if name.is_empty() || is_marked || !tree.references(parameter).is_empty() || is_mentioned()
        {
            continue;
        }
        let finding = context.report(token, format!("parameter '{name}' is not used"));
        if tree.may_be_compiled_out(&name, Span::new(token, after.end))
            || tree.is_macro_token(token)
        {
            continue;
        }
        if let Some(edits) = removal(tree, id, index) {
            finding.fix(Safe, "Remove the parameter", edits);
        } else if tree.ast.language.is_cxx()
            && !tree.may_be_shared_with_c(token)
            && tree.token_kind(token - 1) != TokenKind::LParen
        {
            let touches_star =
                tree.rest_of_lines(tree.token_range(tree.token(token))).0.ends_with('*');
            let comment = format!("{}/*{name}*/", if touches_star { " " } else { "" });
            finding.fix(Safe, "Turn the name into a comment", tree.replace(token, comment));
        }
    }
    Some(())
}

fn removal(tree: &Tree, definition: DeclId, index: usize) -> Option<Edits> {
    let first = tree.ast.first_declaration(definition);
    let name = tree.decl_name(first);
    let main = cvet_frontend::FileId::MAIN;
    let is_private = !tree.has_external_linkage(first)
        && tree.kind(first.into()) == Kind::FunctionDecl
        && tree[first].name.identifier().is_some()
        && !tree.is_instantiated(first.into())
        && tree.position(tree[first].name_token).file == main;
    let mut declarations = vec![first, definition];
    declarations.dedup();
    let calls = tree.references(first);
    // Any further mention is an overload, a third declaration, or a use that the tree does not show.
    let text = tree.source.sources.text(main);
    if !is_private || count_word(text, &name) != declarations.len() + calls.len() {
        return None;
    }
    let mut edits = Edits::default();
    for declaration in declarations {
        let parameters = &tree.ast.function(declaration)?.parameters;
        let spans: Vec<_> = parameters.iter().map(|&it| tree[it].span).collect();
        edits = edits.and(without(
            tree,
            &spans,
            index,
            if tree.ast.language.is_c() { "void" } else { "" },
        )?);
    }
    for &reference in calls {
        let call = tree
            .parent(tree.dressed(reference))?
            .expr()
            .filter(|&it| tree.ast.direct_callee(it) == Some(first))?;
        let arguments = tree.written_arguments(call);
        let effects = tree.effects(*arguments.get(index)?);
        (!effects.changes_anything() && !effects.calls).then_some(())?;
        edits = edits.and(without(
            tree,
            &arguments.iter().map(|&it| tree[it].span).collect::<Vec<_>>(),
            index,
            "",
        )?);
    }
    (edits.are_possible() && !edits.is_in_macro_argument).then_some(edits)
}

/// Takes one item out of a list, with a comma beside it.
fn without(tree: &Tree, items: &[Span], index: usize, if_none_is_left: &str) -> Option<Edits> {
    let range = |index: usize| tree.whole_expansions(*items.get(index)?);
    let item = range(index)?;
    Some(match (index, items.len()) {
        (_, 1) => tree.replace(item, if_none_is_left),
        (0, _) => tree.replace(FileRange { end: range(1)?.start, ..item }, ""),
        _ => tree.replace(FileRange { start: range(index - 1)?.end, ..item }, ""),
    })
}
