use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `typedef` that could be an alias declaration, which puts the name first.

```cpp
typedef void (*Handler)(int);  // using Handler = void (*)(int);
```

There is no fix for a `typedef` of several names, or in a header that C may include too. The fix is
unsafe if the `typedef` gives an unnamed type its name for linkage.
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    options: &[
        LintOption::flag("IgnoreMacros", true, "Leave a `typedef` in a macro alone."),
        LintOption::flag("IgnoreExternC", false, "Leave alone the headers that C may include too."),
    ],
    ..Builtin::new("modernize-use-using", PAGE, || {
        for_matches(typedef_decl(&[unless(is_implicit())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let (span, name) = (tree[id].span, tree[id].name_token);
    let is_shared = tree.may_be_shared_with_c(span.start);
    if tree.is_macro_token(span.start) && context.options.flag("IgnoreMacros")
        || is_shared && context.options.flag("IgnoreExternC")
    {
        return None;
    }
    let names_new_type = tree
        .find_token(span, TokenKind::LBrace)
        .is_some_and(|brace| tree.token_kind(brace - 1).is_keyword());
    let edits = rewrite(tree, id).filter(|_| !is_shared);
    let finding =
        context.report(span.start, format!("'{}' is declared with 'typedef'", tree.spelling(name)));
    finding.fix(safe_if(!names_new_type), "Write it with 'using'", edits);
    Some(())
}

fn rewrite(tree: &Tree, id: DeclId) -> Option<Edits> {
    use TokenKind::*;
    let (span, name) = (tree[id].span, tree[id].name_token);
    let is_sibling = |it: Node| {
        it != id.into() && tree.kind(it) == Kind::TypedefDecl && tree.span(it).start == span.start
    };
    let is_alone =
        tree.token_kind(span.end) == Semicolon || tree.token_kind(span.end - 1) == Semicolon;
    let may_have_siblings = tree.find_token(span, Comma).is_some();
    if tree.token_kind(span.start) != KwTypedef
        || !is_alone
        || tree.is_macro_token(name)
        || tree.find_token(span, KwAttribute).is_some()
        || may_have_siblings && tree.children(tree.parent(id)?).into_iter().any(is_sibling)
    {
        return None;
    }
    let is_parenthesized =
        tree.token_kind(name - 1) == LParen && tree.token_kind(name + 1) == RParen;
    let declarator =
        if is_parenthesized { Span::new(name - 1, name + 2) } else { Span::single(name) };
    let start = tree.token_range(tree.token(declarator.start - 1)).end;
    let removal = tree.replace(FileRange { start, ..tree.file_range(declarator)? }, "");
    Some(tree.replace(span.start, format!("using {} =", tree.spelling(name))).and(removal))
}
