use crate::checks::prelude::*;

const PAGE: &str = "\
Finds declarations of one function that name a parameter differently.

The fix gives a declaration the names of the definition.

```c
int area(int width, int rows);
int area(int width, int height) { return width * height; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[
        LintOption::flag("IgnoreMacros", true, "Leave macros alone."),
        LintOption::flag(
            "Strict",
            false,
            "Also report a name that only adds a prefix or a suffix.",
        ),
    ],
    ..Builtin::new("readability-inconsistent-declaration-parameter-name", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    let mut later = FxHashMap::<DeclId, Vec<DeclId>>::default();
    for id in tree
        .nodes()
        .filter_map(Node::decl)
        .filter(|&it| tree.ast.function(it).is_some() && !tree.ast.is_instantiated(it))
    {
        if let Some(first) = tree[id].first {
            later.entry(first).or_insert_with(|| vec![first]).push(id);
        }
    }
    let (is_strict, ignores_macros) =
        (context.options.flag("Strict"), context.options.flag("IgnoreMacros"));
    let agree = |a: &str, b: &str| {
        let (a_low, b_low) = (a.to_lowercase(), b.to_lowercase());
        let extends = |a: &str, b: &str| a.starts_with(b) || a.ends_with(b);
        a == b
            || a.is_empty()
            || b.is_empty()
            || !is_strict && (extends(&a_low, &b_low) || extends(&b_low, &a_low))
    };
    for all in later.values() {
        let definition = all.iter().copied().find(|&it| defines_function(tree, it));
        let model = definition.unwrap_or(all[0]);
        for &other in
            all.iter().filter(|&&it| it != model && !(ignores_macros && tree.is_from_macro(it)))
        {
            let pairs = parameters(tree, other).iter().zip(parameters(tree, model));
            let differing: Vec<_> =
                pairs.filter(|&(&a, &b)| !agree(&tree.decl_name(a), &tree.decl_name(b))).collect();
            if differing.is_empty() {
                continue;
            }
            // A name may be used again within the declaration.
            let is_plain = differing.iter().all(|it| {
                tree.mentions(tree[other].span, &tree.decl_name(*it.0)).count() == 1
                    && tree.mentions(tree[other].span, &tree.decl_name(*it.1)).next().is_none()
            });
            let edits = definition.filter(|_| is_plain).map(|_| {
                differing
                    .iter()
                    .map(|it| tree.replace(tree[*it.0].name_token, tree.decl_name(*it.1)))
                    .collect()
            });
            let (place, related) =
                if definition.is_some() { (other, model) } else { (model, other) };
            context
                .report(
                    tree[place].name_token,
                    format!(
                        "the declarations of '{}' name its parameters differently",
                        tree.decl_name(model)
                    ),
                )
                .note(tree[related].name_token, "the other declaration")
                .fix(Safe, "Use the names of the definition", edits);
        }
    }
    Some(())
}
