use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a call of a grandparent's virtual method, though a parent overrides it.

```cpp
struct Window : Frame { void draw() override { Widget::draw(); } };
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("bugprone-parent-virtual-call", PAGE, || {
        for_matches(cxx_member_call_expr(&[]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let ExprKind::MemberCall { callee, .. } = tree[id].kind else { return None };
    let ExprKind::Member { base, member, is_qualified: true, .. } = tree[callee].kind else {
        return None;
    };
    (is_this(tree, base) && has_flag(tree, member, FunctionFlags::VIRTUAL)).then_some(())?;
    let (class, owner) =
        (tree.ast.record_of(target_type(tree, base)?)?, tree.ast.parent_record(member)?);
    if tree.ast.bases(class).iter().any(|it| it.record == owner) {
        return None;
    }
    let overrides = |&it: &DeclId| it != owner && tree.ast.overrider_in(it, member).is_some();
    let skipped = all_bases(tree, class).into_iter().find(overrides)?;
    let qualifier = Span::new(tree[callee].span.start, tree[callee].span.end.checked_sub(2)?);
    let is_plain = tree[skipped].specialization.is_none()
        && tree.token_kind(qualifier.start) != TokenKind::KwThis;
    let name = tree.decl_name(skipped);
    context.report(id, format!("this skips the override in '{name}'")).fix(
        Unsafe,
        "Call the parent's",
        is_plain.then(|| tree.replace(qualifier, name)),
    );
    Some(())
}
