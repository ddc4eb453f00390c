use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a cast in the style of C, which does not say what sort of conversion it is.

Casts to `void` and those in macros are left alone. In C it finds only a cast to the type that the
operand has already.

```cpp
int whole = (int)real;
char *open = (char *)text;
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    fixes_instantiations: false,

    ..Builtin::new("modernize-avoid-c-style-cast", PAGE, || {
        for_matches(any_of(&[c_style_cast_expr(&[]), cxx_functional_cast_expr(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let ExprKind::Cast { kind, style, operand } = tree[id].kind else { return None };
    let is_for_c = tree.ast.language.is_cxx() && tree.may_be_shared_with_c(tree[id].span.start);
    if tree.is_from_macro(id) || kind == CastKind::ToVoid || is_for_c {
        return None;
    }
    let (span, source) = (tree[id].span, tree.ignore_implicit(operand));
    if style == CastStyle::Functional
        && (tree.ast.record_of(tree[id].ty).is_some()
            || tree.token_kind(span.end - 1) == TokenKind::RBrace)
    {
        return None;
    }
    if tree
        .enclosing_function(id)
        .is_some_and(|it| tree.ast.language.is_cxx() && has_flag(tree, it, FunctionFlags::EXTERN_C))
    {
        return None;
    }
    if tree.ast.language.is_c() {
        let is_same = tree[source].ty.same_unqualified(tree[id].ty)
            && tree.type_name(source.into()) == tree.type_name(id.into());
        is_same.then_some(())?;
        // On another target the operand may have another type.
        let edits = tree.rewrap(span, tree[operand].span, "", "");
        context.report(id, "the operand has this type already").fix(
            Unsafe,
            "Remove the cast",
            edits,
        );
        return None;
    }
    let (from, to) = (tree[operand].ty, tree[id].ty);
    let pointees = tree.ast.pointee(from).zip(tree.ast.pointee(to));
    let (inner_from, inner_to) = pointees.unwrap_or((from, to));
    let drops_const = (pointees.is_some() || tree[id].category != Category::PrValue)
        && !inner_to.qualifiers.contains(inner_from.qualifiers);
    let name = match kind {
        CastKind::NoOp if drops_const => Some("const_cast"),
        _ if drops_const => None,
        CastKind::BitCast
            if inner_from.is_void() != inner_to.is_void()
                && (tree.ast.is_function(inner_from) || tree.ast.is_function(inner_to)) =>
        {
            Some("reinterpret_cast")
        }
        CastKind::BitCast if inner_from.is_void() || inner_to.is_void() => Some("static_cast"),
        CastKind::BitCast
        | CastKind::LValueBitCast
        | CastKind::IntegralToPointer
        | CastKind::PointerToIntegral => Some("reinterpret_cast"),
        // Only a cast of this style may reach a private base, or add qualifiers at any depth.
        CastKind::DerivedToBase | CastKind::BaseToDerived | CastKind::MemberPointerCast => None,
        CastKind::NoOp if tree.ast.is_pointer(inner_to) => None,
        _ => Some("static_cast"),
    };
    let edits = name.and_then(|name| match style {
        CastStyle::Functional => {
            let ty = Span::new(span.start, tree.find_token(span, TokenKind::LParen)?);
            Some(tree.rewrap(ty, ty, &format!("{name}<"), ">"))
        }
        _ => {
            let ty = tree.span_text(Span::new(span.start + 1, tree.closing_token(span.start)))?;
            let (open, close) =
                if matches!(tree[source].kind, ExprKind::Paren(_)) && !tree.is_from_macro(source) {
                    ("", "")
                } else {
                    ("(", ")")
                };
            Some(tree.rewrap(
                span,
                Span::new(tree.closing_token(span.start) + 1, span.end),
                &format!("{name}<{ty}>{open}"),
                close,
            ))
        }
    });
    context.report(id, "this cast does not say what sort of conversion it is").fix(
        Safe,
        "Name the cast",
        edits,
    );
    Some(())
}
