use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an enum whose type is larger than its values need.

```cpp
enum Color { Red, Green };
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    fixes_instantiations: false,
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &[LintOption::new("EnumIgnoreList", Form::Patterns, "", "The enums to leave alone.")],
    ..Builtin::new("performance-enum-size", PAGE, || for_matches(enum_decl(&[]), check))
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let declared = enumeration(tree, id).filter(|it| !it.enumerators.is_empty())?;
    let (least, greatest) = declared.range;
    let fits = |bits: &u64| {
        if least < 0 {
            least >= -(1 << (bits - 1)) && greatest < 1 << (bits - 1)
        } else {
            greatest < 1 << bits
        }
    };
    let bits = [8, 16, 32].into_iter().find(fits)?;
    (bits < tree.ast.size_of(declared.underlying)? * 8
        && !context.options.is_listed(tree, "EnumIgnoreList", id)
        && !tree.may_be_shared_with_c(tree[id].span.start))
    .then_some(())?;
    let name = format!("std::{}int{bits}_t", if least < 0 { "" } else { "u" });
    context.report(tree[id].name_token, format!("'{name}' would hold every value of this enum"));
    Some(())
}
