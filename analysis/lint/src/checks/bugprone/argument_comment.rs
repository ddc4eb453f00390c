use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a comment `/*name=*/` before an argument whose parameter has another name.

The comment then misleads, or the arguments are in the wrong order.

```cpp
void resize(int width, int height);
resize(/*height=*/1, /*width=*/2);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    options: &[
        LintOption::flag("StrictMode", false, "Let case and surrounding underscores count."),
        LintOption::flag("IgnoreSingleArgument", false, "Leave calls with one argument alone."),
        LintOption::flag(
            "CommentBoolLiterals",
            false,
            "Ask for a comment before `true` and `false`.",
        ),
        LintOption::flag(
            "CommentIntegerLiterals",
            false,
            "Ask for a comment before an integer literal.",
        ),
        LintOption::flag(
            "CommentFloatLiterals",
            false,
            "Ask for a comment before a floating literal.",
        ),
        LintOption::flag(
            "CommentStringLiterals",
            false,
            "Ask for a comment before a string literal.",
        ),
        LintOption::flag(
            "CommentCharacterLiterals",
            false,
            "Ask for a comment before a character literal.",
        ),
        LintOption::flag("CommentNullPtrs", false, "Ask for a comment before `nullptr`."),
    ],
    ..Builtin::new("bugprone-argument-comment", PAGE, || {
        for_matches(invocation(&[unless(cxx_operator_call_expr(&[]))]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let function = tree.ast.first_declaration(tree.ast.direct_callee(id)?);
    let arguments = tree.written_arguments(id);
    if tree.full_name(function).starts_with("::std::")
        || arguments.len() == 1 && context.options.flag("IgnoreSingleArgument")
    {
        return None;
    }
    let is_strict = context.options.flag("StrictMode");
    let plain = |name: &str| {
        if is_strict { name.to_owned() } else { name.trim_matches('_').to_lowercase() }
    };
    for (&value, &parameter) in arguments.iter().zip(parameters(tree, function)) {
        let (name, start) = (tree.decl_name(parameter), tree[value].span.start);
        let Some(gap) = tree.gap(start.saturating_sub(1), start).filter(|_| !name.is_empty())
        else {
            continue;
        };
        let text = tree.range_text(gap);
        let wanted = format!("/*{name}=*/");
        match comments(text).last().and_then(|it| Some((it, label(it)?))) {
            Some((comment, said)) if plain(said) != plain(&name) => {
                let start = gap.start + text.rfind(comment)? as u32;
                let place = FileRange { start, end: start + comment.len() as u32, ..gap };
                let label = FileRange { start: start + comment.find(said)? as u32, ..place };
                let label = FileRange { end: label.start + said.len() as u32, ..label };
                let is_typo =
                    strsim::levenshtein(&plain(said), &plain(&name)) <= said.len().div_ceil(3);
                context
                    .report(
                        place,
                        format!("the comment says '{said}', but the parameter is '{name}'"),
                    )
                    .fix(Safe, "Correct the comment", is_typo.then(|| tree.replace(label, name)));
            }
            None if text.trim().is_empty()
                && !tree.is_from_macro(value)
                && option_for(tree, value).is_some_and(|it| context.options.flag(it)) =>
            {
                context
                    .report(value, format!("this literal has no comment that names '{name}'"))
                    .fix(Safe, "Add the comment", tree.insert_before(value, wanted));
            }
            _ => {}
        }
    }
    Some(())
}

fn label(comment: &str) -> Option<&str> {
    let name = comment.strip_prefix("/*")?.strip_suffix("*/")?.trim_end().strip_suffix('=')?.trim();
    (!name.is_empty() && name.chars().all(|it| it.is_alphanumeric() || it == '_')).then_some(name)
}

fn option_for(tree: &Tree, value: ExprId) -> Option<&'static str> {
    let value = tree.unary_operand(tree.bare(value)).unwrap_or(value);
    Some(match tree.kind(tree.bare(value).into()) {
        Kind::CXXBoolLiteralExpr => "CommentBoolLiterals",
        Kind::IntegerLiteral => "CommentIntegerLiterals",
        Kind::FloatingLiteral => "CommentFloatLiterals",
        Kind::StringLiteral => "CommentStringLiterals",
        Kind::CharacterLiteral => "CommentCharacterLiterals",
        Kind::CXXNullPtrLiteralExpr => "CommentNullPtrs",
        _ => return None,
    })
}
