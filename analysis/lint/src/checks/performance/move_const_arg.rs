use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `std::move` that moves nothing.

Its argument is `const` or trivially copyable, or its result is taken by const reference.

```cpp
const std::string name = read();
names.push_back(std::move(name));  // copies
```

The fix removes the call, unless something needs an rvalue.
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &[
        LintOption::flag(
            "CheckTriviallyCopyableMove",
            true,
            "Report trivially copyable arguments.",
        ),
        LintOption::flag(
            "CheckMoveToConstRef",
            true,
            "Report a result that is taken by const reference.",
        ),
    ],
    ..Builtin::new("performance-move-const-arg", PAGE, || {
        for_matches(
            call_expr(&[argument_count_is(1), callee(function_decl(&[has_name("::std::move")]))]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let call = found.root().expr()?;
    // The macro may be used with other types.
    if tree.source.sources.is_in_macro_body(tree.token(tree[call].span.start).loc) {
        return None;
    }
    let argument = tree.arguments(call)[0];
    let ty = tree[argument].ty;
    let value = tree.dressed(call);
    let receiver = tree.parent(value)?;
    let parameters =
        receiver.expr().map(|it| tree.arguments_with_parameters(it)).unwrap_or_default();
    let taken_as = parameters.iter().find(|it| it.0 == value).map(|it| it.1).or(receiver.decl());
    let taken_as = taken_as.map(|it| tree.ast.kind(tree.ast.type_of(it)));
    let is_trivial = tree.is_trivially_copyable(ty) && tree.is_copyable(ty);
    let is_lambda = tree
        .ast
        .record_of(ty)
        .is_some_and(|it| tree.ast.record_flags(it).contains(RecordFlags::LAMBDA));
    let reason = match taken_as {
        _ if is_lambda => return None,
        _ if ty.is_const() => "its argument is const",
        _ if is_trivial => context
            .options
            .flag("CheckTriviallyCopyableMove")
            .then_some("its argument is trivially copyable")?,
        Some(TypeKind::LValueReference(_)) if receiver.expr().is_some() => context
            .options
            .flag("CheckMoveToConstRef")
            .then_some("its result is taken by const reference")?,
        _ => return None,
    };
    let callee = receiver.expr().and_then(|it| tree.ast.direct_callee(it));
    let is_trivial_copy =
        callee.is_some_and(|it| tree.ast.function_flags(it).contains(FunctionFlags::TRIVIAL));
    let needs_rvalue = match taken_as {
        Some(kind) => matches!(kind, TypeKind::RValueReference(_)) && !is_trivial_copy,
        None => tree[value].category == Category::XValue,
    };
    let is_loose = tree.precedence(argument) < tree.precedence_needed_at(call);
    let (before, after) = if is_loose { ("(", ")") } else { ("", "") };
    let edits =
        (!needs_rvalue).then(|| tree.rewrap(tree[call].span, tree[argument].span, before, after));
    // An lvalue that is not const may choose another overload.
    let is_safe = ty.is_const() || is_trivial_copy || tree[value].category == Category::PrValue;
    context.report(call, format!("'std::move' has no effect, because {reason}")).fix(
        safe_if(is_safe),
        "Remove it",
        edits,
    );
    Some(())
}
