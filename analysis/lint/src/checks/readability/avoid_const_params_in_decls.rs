use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `const` parameter in a declaration that is no definition, where it means nothing.

```cpp
void resize(const int width);
void print(const char *const text);
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    options: &[LintOption::flag("IgnoreMacros", true, "Leave macros alone.")],
    ..Builtin::new("readability-avoid-const-params-in-decls", PAGE, || {
        for_matches(function_decl(&[unless(is_implicit())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    if defines_function(tree, id) || tree.is_call_operator_of_lambda(id) {
        return None;
    }
    for &parameter in parameters(tree, id) {
        let tokens = type_tokens(tree, parameter);
        let is_array = tree.token_kind(tree[parameter].span.end - 1) == TokenKind::RBracket
            || tree.token_kind(tree[parameter].span.end - 1) == TokenKind::RParen;
        let Some(keyword) = outer_const(tree, tokens)
            .filter(|_| !is_array && tree.ast.type_of(parameter).is_const())
        else {
            continue;
        };
        if context.options.flag("IgnoreMacros")
            && (tree.is_macro_token(tokens.start) || tree.is_macro_token(tokens.end - 1))
        {
            continue;
        }
        context.report(parameter, "'const' on a parameter matters only in the definition").fix(
            Safe,
            "Remove it",
            tree.remove(keyword),
        );
    }
    Some(())
}
