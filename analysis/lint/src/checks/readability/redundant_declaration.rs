use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a function or variable that is declared again.

The fix is safe only where the earlier declaration is in the same file.

```c
extern int count;
extern int count;
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[LintOption::flag("IgnoreMacros", true, "Leave macros alone.")],
    ..Builtin::new("readability-redundant-declaration", PAGE, || {
        for_matches(any_of(&[function_decl(&[]), var_decl(&[unless(parm_var_decl(&[]))])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let first = tree[id].first?;
    let is_friend =
        |it: DeclId| tree.parent(it).is_some_and(|it| tree.kind(it) == Kind::FriendDecl);
    if tree[first].is_implicit
        || has_flag(tree, first, FunctionFlags::BUILTIN)
        || is_friend(id)
        || is_friend(first)
        || tree.ast.parent_record(id).is_some()
        || tree[first].specialization.is_some()
    {
        return None;
    }
    if defines_function(tree, id)
        || tree
            .ast
            .variable(id)
            .is_some_and(|it| it.storage != StorageClass::Extern || tree.initializer(id).is_some())
    {
        return None;
    }
    let token = tree[id].name_token;
    if context.options.flag("IgnoreMacros")
        && (tree.is_macro_token(token) || tree.is_macro_token(tree[first].name_token))
        || tree.enclosing_function(first).is_some()
    {
        return None;
    }
    let whole = Span::new(tree[id].span.start, tree[id].span.end + 1);
    let adds_nothing = tree[id].attributes.is_empty()
        && tree.ast.type_of(id) == tree.ast.type_of(first)
        && tree.ast.function_flags(id) - tree.ast.function_flags(first) == FunctionFlags::empty()
        && !tree.covering_text(whole).contains('=');
    let is_alone = tree.token_kind(whole.end - 1) == TokenKind::Semicolon
        && tree.find_token(whole, TokenKind::Comma).is_none()
        && tree.token_kind(whole.start - 1) != TokenKind::StringLiteral;
    let is_same_file = tree.position(token).file == tree.position(tree[first].name_token).file;
    let is_unconditional = is_same_file
        && !tree.covering_text(Span::new(tree[first].span.start, whole.end)).contains("#e");
    context
        .report(token, format!("'{}' is declared already", tree.decl_name(id)))
        .note(tree[first].name_token, "here")
        .fix(
            safe_if(is_unconditional),
            "Remove it",
            (adds_nothing && is_alone).then(|| tree.remove(whole)),
        );
    Some(())
}
