use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a constructor of one argument, or a conversion function, that is not `explicit`.

It also finds a copy, move or list constructor that is. The fix is unsafe, since code may rely on
the conversion.

```cpp
struct Meters { Meters(double value); };
struct Handle { operator bool() const; };
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("google-explicit-constructor", PAGE, || {
        for_matches(any_of(&[cxx_constructor_decl(&[]), cxx_conversion_decl(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    if tree[id].first.is_some()
        || tree[id].is_implicit
        || has_flag(tree, id, FunctionFlags::DELETED)
    {
        return None;
    }
    let (token, keyword) = (tree[id].name_token, specifier(tree, id, TokenKind::KwExplicit));
    if tree[id].name == DeclName::Constructor {
        let (&first, rest) = parameters(tree, id).split_first()?;
        let is_list = rest.is_empty()
            && is_std_class(
                tree,
                tree.ast.non_reference(tree.ast.type_of(first)),
                &["initializer_list"],
            );
        if is_list || tree.transfers_own_class(id, false) || tree.transfers_own_class(id, true) {
            let keyword = keyword?;
            context.report(token, "a copy, move or list constructor should not be explicit").fix(
                Unsafe,
                "Remove 'explicit'",
                tree.remove(keyword),
            );
            return None;
        }
        rest.iter()
            .all(|&it| {
                tree.ast
                    .variable(it)
                    .is_some_and(|it| it.flags.contains(VariableFlags::HAS_DEFAULT_ARGUMENT))
            })
            .then_some(())?;
    }
    if keyword.is_some() || tree[id].name == DeclName::Conversion && tree.is_macro_token(token) {
        return None;
    }
    context.report(token, "this allows an implicit conversion").fix(
        Unsafe,
        "Make it explicit",
        tree.insert_before(token, "explicit "),
    );
    Some(())
}
