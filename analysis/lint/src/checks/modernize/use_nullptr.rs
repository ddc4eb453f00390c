use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `0` and `NULL` where `nullptr` would say that a pointer is meant.

```cpp
Node *next = 0;
```

It applies from C++11 and C23 on. The bodies of macros are left alone, and so is a `0` in a
template where it may be an integer for other arguments. A header that C may include too gets no fix.
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11) || language.at_least(Standard::C23),
    sees_instantiations: true,
    options: &[LintOption::new(
        "NullMacros",
        Form::Text,
        "NULL",
        "The macros to replace, separated by `;`.",
    )],
    ..Builtin::new("modernize-use-nullptr", PAGE, || for_matches(cast_expr(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let cast = found.root().expr()?;
    let ExprKind::Cast {
        kind: CastKind::NullToPointer | CastKind::NullToMemberPointer,
        operand,
        ..
    } = tree[cast].kind
    else {
        return None;
    };
    let constant = tree.uncast(operand);
    // `(a <=> b) < 0` compares with a zero that the library takes as a pointer.
    let is_ordering = tree
        .ast
        .pointee(tree[cast].ty)
        .is_some_and(|it| tree.is_class(it, &["__cmp_cat::__unspec"]));
    if tree[constant].ty == Type::NULLPTR || is_ordering {
        return None;
    }
    let macros = context.options.list("NullMacros");
    let range = tree.token_range(tree.token(tree[constant].span.start));
    let is_listed_macro = macros.contains(&tree.range_text(range));
    let span =
        if is_listed_macro { whole_macro(tree, constant, range) } else { tree[constant].span };
    let is_literal =
        matches!(tree[constant].kind, ExprKind::IntegerLiteral(0) | ExprKind::NullLiteral)
            && tree.range_text(range) == tree.spelling(span.start);
    if !is_listed_macro && (!is_literal || may_be_an_integer(tree, cast)) {
        return None;
    }
    // A macro may use its argument as an integer too.
    let is_also_integer = || {
        let statement = tree
            .ancestors(cast)
            .take_while(|&it| it.decl().is_none() && tree.is_from_macro(it))
            .last();
        let is_twin = |&it: &ExprId| {
            tree[it].span.len() == 1 && tree.token_range(tree.token(tree[it].span.start)) == range
        };
        let mut twins = statement.into_iter().flat_map(|it| tree.expressions(it)).filter(is_twin);
        twins.any(|it| {
            tree.ast.is_integral(tree[tree.dressed(it)].ty) && tree[it].ty != tree[constant].ty
        })
    };
    if tree.file_range(span)? == range
        && !is_also_integer()
        && !tree.source.sources.is_system_file(range.file)
    {
        let edits = (!tree.may_be_shared_with_c(span.start)).then(|| tree.replace(span, "nullptr"));
        context.report(range, "a null pointer is not written as 'nullptr'").fix(
            Safe,
            "Write 'nullptr'",
            edits,
        );
    }
    Some(())
}

/// Whether the pointer type may come from a template argument, and be an integer for another.
fn may_be_an_integer(tree: &Tree, cast: ExprId) -> bool {
    let around =
        tree.ancestors(cast).filter_map(Node::decl).map(|it| tree.ast.first_declaration(it));
    let scopes = around.flat_map(|it| [it].into_iter().chain(tree.ast.ancestors(it)));
    let mut arguments = scopes.flat_map(|it| tree.type_arguments(it));
    let is_argument =
        tree.parent(cast).and_then(Node::expr).is_some_and(|it| tree.arguments(it).contains(&cast));
    let ty = tree[cast].ty;
    tree.is_instantiated(cast.into())
        && (is_argument
            || ty.alias().is_some()
            || arguments.any(|it| {
                tree.ast.non_reference(it).same_unqualified(ty) || tree.ast.record_of(it).is_some()
            }))
}

/// In C, `NULL` is several tokens.
fn whole_macro(tree: &Tree, constant: ExprId, range: FileRange) -> Span {
    let around = tree.ancestors(constant).map(|it| tree.span(it));
    let is_same = |token| tree.token_range(tree.token(token)) == range;
    around
        .take_while(|it| !it.is_empty() && is_same(it.start) && is_same(it.end - 1))
        .last()
        .unwrap_or(tree[constant].span)
}
