use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an overriding method that is not marked with exactly one of `override` and `final`.

The mark makes the compiler complain when the base's method changes. It also makes `virtual` needless.

```cpp
struct Circle : Shape { virtual double area() const; };
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    options: &[
        LintOption::flag("IgnoreDestructors", false, "Leave destructors alone."),
        LintOption::flag(
            "IgnoreTemplateInstantiations",
            false,
            "Leave the methods of class templates alone.",
        ),
        LintOption::flag("AllowOverrideAndFinal", false, "Accept both marks together."),
        LintOption::new(
            "OverrideSpelling",
            Form::Text,
            "override",
            "What the fix writes, such as a macro.",
        ),
    ],
    ..Builtin::new("modernize-use-override", PAGE, || {
        for_matches(cxx_method_decl(&[is_override(), unless(is_implicit())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let (method, options) = (&tree[id], context.options.clone());
    let is_instance = tree.is_instantiated(found.root());
    if method.first.is_some()
        || method.name == DeclName::Destructor && options.flag("IgnoreDestructors")
        || is_instance && options.flag("IgnoreTemplateInstantiations")
    {
        return None;
    }
    let keyword =
        tree.find_token(Span::new(method.span.start, method.name_token), TokenKind::KwVirtual);
    let (end, marks) = declarator_end(tree, id)?;
    let mark = |word| marks.iter().copied().find(|&it| tree.spelling(it) == word);
    let surplus = mark("override")
        .filter(|_| mark("final").is_some() && !options.flag("AllowOverrideAndFinal"));
    let message = match (marks.is_empty(), keyword, surplus) {
        (true, ..) => "this method overrides another but is not marked 'override'",
        (false, Some(_), _) => "'virtual' is needless on a method that is marked as overriding",
        (false, None, Some(_)) => "'override' is needless on a method that is 'final'",
        (false, None, None) => return None,
    };
    let mut edits: Edits =
        keyword.into_iter().chain(surplus).map(|token| tree.remove(token)).collect();
    if marks.is_empty() {
        edits = edits.and(tree.insert_after(end, format!(" {}", options.text("OverrideSpelling"))));
    }
    // With other template arguments the base may have no such method.
    context.report(method.name_token, message).fix(
        safe_if(!is_instance),
        "Mark the method once",
        edits,
    );
    Some(())
}

/// The last tokens of the declarator, and the marks that follow it.
fn declarator_end(tree: &Tree, method: DeclId) -> Option<(Span, Vec<u32>)> {
    use TokenKind::*;
    let is_mark = |token| {
        tree.token_kind(token) == Identifier && matches!(tree.spelling(token), "override" | "final")
    };
    let open =
        tree.find_token(Span::new(tree[method].name_token, tree[method].span.end), LParen)?;
    let (mut token, mut end, mut marks) = (open, None, Vec::new());
    while !matches!(
        tree.token_kind(token),
        LBrace | RBrace | Semicolon | Comma | Equal | KwTry | Eof
    ) {
        if is_mark(token) {
            marks.push(token);
        } else if tree.token_kind(token) == KwAttribute {
            end.get_or_insert(token);
        }
        token = tree.closing_token(token) + 1;
    }
    Some((Span::new(open, end.unwrap_or(token)), marks))
}
