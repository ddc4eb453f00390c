use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a member that its only constructor sets to a constant, or that one sets to its default again.

```cpp
struct Counter {
  Counter() : count(0) {}
  int count;  // int count{0};
};
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    fixes_instantiations: false,
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &[
        LintOption::flag("UseAssignment", false, "Write `= value` rather than `{value}`."),
        LintOption::flag("IgnoreMacros", true, "Leave macros alone."),
    ],
    ..Builtin::new("modernize-use-default-member-init", PAGE, || {
        for_matches(cxx_constructor_decl(&[is_definition(), unless(is_implicit())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let class = tree
        .ast
        .parent_record(id)
        .filter(|&it| tree.ast.record(it).is_some_and(|it| it.kind != RecordKind::Union))?;
    let is_own = |&it: &DeclId| {
        tree[it].name == DeclName::Constructor
            && !tree[it].is_implicit
            && !tree.transfers_own_class(it, false)
            && !tree.transfers_own_class(it, true)
    };
    let is_only = tree.members(class).filter(is_own).count() == 1 && is_own(&id);
    for initializer in tree.ast.function(id)?.initializers.iter().filter(|it| it.is_written) {
        let InitializerTarget::Member(member) = initializer.target else { continue };
        let (Some(field), span) = (tree.ast.field(member), initializer.span) else { continue };
        let inner = Span::new(span.start + 2, span.end - 1);
        if !is_constant(tree, initializer.value)
            || tree.is_macro_token(span.start) && context.options.flag("IgnoreMacros")
        {
            continue;
        }
        let name = tree.decl_name(member);
        if field.has_initializer {
            let value = |it: ExprId| {
                if matches!(tree[it].kind, ExprKind::ZeroInit) || tree.is_null_pointer(it) {
                    Some(0)
                } else {
                    tree.ast.fold_integer(it)
                }
            };
            let written = Span::new(
                tree[member].name_token + 2,
                tree[member].span.end
                    - u32::from(tree.token_kind(tree[member].name_token + 1) == TokenKind::LBrace),
            );
            if tree.same_tokens(written, inner)
                || field
                    .initializer
                    .and_then(value)
                    .is_some_and(|it| Some(it) == value(initializer.value))
            {
                context.report(span, format!("'{name}' has this value by default")).fix(
                    Safe,
                    "Remove it",
                    without_initializer(tree, span),
                );
            }
        } else if is_only
            && (field.bit_width.is_none() || tree.ast.language.at_least(Standard::Cxx20))
        {
            let text = if inner.is_empty() { Some("") } else { tree.span_text(inner) };
            // Braces refuse a narrowing conversion.
            let is_exact = bare_type(tree, initializer.value).same_unqualified(field.ty)
                || tree
                    .ast
                    .fold_integer(tree.bare(initializer.value))
                    .is_some_and(|it| (0..2).contains(&it));
            let assigns = !inner.is_empty()
                && !tree.ast.is_array(field.ty)
                && (context.options.flag("UseAssignment")
                    || !is_exact && !tree.is_null_pointer(initializer.value));
            let default =
                text.map(|it| if assigns { format!(" = {it}") } else { format!("{{{it}}}") });
            // A name may not be declared yet where the class is.
            let is_visible = tree
                .expressions(initializer.value)
                .filter_map(|it| tree.named(it))
                .all(|it| tree[it].name_token < tree[class].span.end);
            let is_same_file =
                tree.position(span.start).file == tree.position(tree[member].name_token).file;
            let edits = default.filter(|_| is_visible).and_then(|it| {
                Some(tree.insert_after(member, it).and(without_initializer(tree, span)?))
            });
            let is_safe = is_same_file
                || !tree.has_macro_token(inner)
                    && tree.expressions(initializer.value).all(|it| tree.named(it).is_none());
            context
                .report(
                    tree[member].name_token,
                    format!("'{name}' can be initialised where it is declared"),
                )
                .fix(safe_if(is_safe), "Move the value there", edits);
        }
    }
    Some(())
}

fn is_constant(tree: &Tree, id: ExprId) -> bool {
    match tree[tree.uncast(id)].kind {
        ExprKind::IntegerLiteral(_)
        | ExprKind::FloatingLiteral(_)
        | ExprKind::CharacterLiteral(_)
        | ExprKind::BoolLiteral(_)
        | ExprKind::NullLiteral
        | ExprKind::StringLiteral(_)
        | ExprKind::ZeroInit => true,
        ExprKind::Unary { operator: UnaryOperator::Plus | UnaryOperator::Minus, operand } => {
            is_constant(tree, operand)
        }
        ExprKind::Binary { left, right, .. } => is_constant(tree, left) && is_constant(tree, right),
        ExprKind::InitList(ref list) => list.elements.is_empty(),
        ExprKind::DeclRef(it) => match tree.ast.variable(it) {
            Some(it) => {
                it.flags.contains(VariableFlags::CONSTEXPR)
                    || it.storage == StorageClass::Static && it.ty.is_const()
            }
            None => matches!(tree[it].kind, DeclKind::Enumerator { .. }),
        },
        _ => false,
    }
}
