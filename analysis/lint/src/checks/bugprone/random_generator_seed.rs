use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a random generator that is seeded with nothing, a constant or the time.

Its numbers can be predicted.

```cpp
std::mt19937 fixed(42);
std::srand(std::time(nullptr));
```
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[LintOption::new(
        "DisallowedSeedTypes",
        Form::Text,
        "time_t,std::time_t",
        "The types that are no good as seeds, separated by commas.",
    )],
    ..Builtin::new("bugprone-random-generator-seed", PAGE, || {
        for_matches(
            any_of(&[cxx_construct_expr(&[]), method_call(&["seed"]), library_call(&["srand"])]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    const ENGINES: &[&str] = &[
        "linear_congruential_engine",
        "mersenne_twister_engine",
        "subtract_with_carry_engine",
        "discard_block_engine",
        "independent_bits_engine",
        "shuffle_order_engine",
    ];
    (matches!(tree[id].kind, ExprKind::Call { .. })
        || is_std_class(tree, tree.object_type(id).unwrap_or(tree[id].ty), ENGINES))
    .then_some(())?;
    let seed = match argument(tree, id, 0) {
        None => "its default",
        Some(seed) if tree.ast.fold_integer(seed).is_some() => "a constant",
        Some(seed) => {
            let name = tree.type_name(tree.uncast(seed).into())?;
            context
                .options
                .text("DisallowedSeedTypes")
                .split(',')
                .any(|it| it.trim() == name)
                .then_some("a value that can be guessed")?
        }
    };
    context.report(id, format!("the generator is seeded with {seed}"));
    Some(())
}
