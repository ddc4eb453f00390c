use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a declaration that repeats the type of a `new` or a cast, or spells out an iterator.

```cpp
Widget *made = new Widget;
Widget *cast = static_cast<Widget *>(data);
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    fixes_instantiations: false,
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &[
        LintOption::new(
            "MinTypeNameLength",
            Form::Number,
            "5",
            "Shorter names of types are left alone.",
        ),
        LintOption::flag("RemoveStars", false, "Let `auto` stand for the `*` too."),
    ],
    ..Builtin::new("modernize-use-auto", PAGE, || {
        for_matches(var_decl(&[has_parent(decl_stmt(&[])), unless(is_implicit())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let (declared, statement) = (tree.ast.variable(id)?, tree.parent(id)?.stmt()?);
    if declared.flags.contains(VariableFlags::DEDUCED)
        || declared.init_style != InitStyle::Copy
        || tree.single_declaration(statement).is_none()
    {
        return None;
    }
    if tree.loop_variable(tree.parent(statement)?) == Some(id) {
        return None;
    }
    let value = tree.ignore_implicit(declared.initializer?);
    (tree[value].ty.same_unqualified(tree.ast.non_reference(declared.ty))
        && tree[declared.initializer?].ty.same_unqualified(tree[value].ty))
    .then_some(())?;
    let is_outside = |&it: &u32| {
        matches!(
            tree.token_kind(it),
            TokenKind::KwConst
                | TokenKind::KwVolatile
                | TokenKind::KwStatic
                | TokenKind::KwConstexpr
                | TokenKind::KwThreadLocal
                | TokenKind::Amp
                | TokenKind::AmpAmp
        )
    };
    let all = type_tokens(tree, id);
    let start = (all.start..all.end).find(|it| !is_outside(it))?;
    let end = (start..all.end)
        .rfind(|it| !is_outside(it) && tree.token_kind(*it) != TokenKind::Star)?
        + 1;
    let first = if tree.token_kind(tree[value].span.start) == TokenKind::LParen {
        tree[value].span.start + 1
    } else {
        tree[value].span.start
    };
    let names_it = |call: ExprId| {
        tree.ast.direct_callee(call).is_some_and(|it| tree[it].specialization.is_some())
            && (first..tree[call].span.end).any(|it| {
                tree.token_kind(it) == TokenKind::Less
                    && tree
                        .same_tokens(Span::new(it + 1, it + 1 + end - start), Span::new(start, end))
            })
    };
    let is_repeated = (first..tree[value].span.end)
        .any(|it| tree.same_tokens(Span::new(it, it + end - start), Span::new(start, end)));
    // With other template arguments, two spellings may be two types.
    if !is_repeated && tree.is_instantiated(id.into()) {
        return None;
    }
    let is_iterator = tree.spelling(end - 1).ends_with("iterator")
        && tree.token_kind(end - 2) == TokenKind::ColonColon
        && tree.typedef_of(declared.ty).is_some_and(|it| {
            tree.ast.parent_record(it).is_some_and(|it| tree.full_name(it).starts_with("::std::"))
        });
    match tree[value].kind {
        ExprKind::Construct(_) => return None,
        _ if is_iterator => {}
        ExprKind::New(_) | ExprKind::Cast { .. } => {}
        _ => {
            names_it(value).then_some(())?;
        }
    }
    let length: usize = (start..end)
        .map(|it| {
            tree.spelling(it).len() + usize::from(tree.token_kind(it).is_keyword() && it > start)
        })
        .sum();
    if !is_iterator && length < context.options.number("MinTypeNameLength") as usize
        || tree.token_kind(tree[id].name_token + 1) != TokenKind::Equal
    {
        return None;
    }
    let stars =
        (end..all.end).take_while(|&it| tree.token_kind(it) == TokenKind::Star).count() as u32;
    let place = Span::new(
        start,
        if context.options.flag("RemoveStars") && start == all.start { end + stars } else { end },
    );
    context.report(place, "the initialiser gives the type, so 'auto' would do").fix(
        Safe,
        "Write 'auto'",
        tree.replace(place, "auto"),
    );
    Some(())
}
