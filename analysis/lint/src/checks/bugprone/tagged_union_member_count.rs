use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a struct of one enum and one union, where the union has more members than the enum has values.

```c
struct Value { enum Kind kind; union { int whole; float real; char *text; } as; };
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    options: &[
        LintOption::flag("StrictMode", false, "Also report an enum with more values."),
        LintOption::flag(
            "EnableCountingEnumHeuristic",
            true,
            "Do not count a last enumerator that counts the others.",
        ),
        LintOption::new(
            "CountingEnumPrefixes",
            Form::Text,
            "",
            "How the name of such an enumerator starts.",
        ),
        LintOption::new("CountingEnumSuffixes", Form::Text, "count", "How it ends."),
    ],
    ..Builtin::new("bugprone-tagged-union-member-count", PAGE, || {
        for_matches(record_decl(&[unless(is_union())]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let is_own = |it: DeclId| !tree.is_in_system_header(it.into());
    let types = || tree.ast.fields(id).iter().map(|&it| tree.ast.type_of(it));
    let unions = types().filter_map(|it| tree.ast.record_of(it)).filter(|&it| {
        is_own(it) && tree.ast.record(it).is_some_and(|it| it.kind == RecordKind::Union)
    });
    let tags = types()
        .filter_map(|it| if let TypeKind::Enum(it) = tree.ast.kind(it) { Some(it) } else { None })
        .filter(|&it| is_own(it));
    let (&[union], &[tag]) = (&unions.collect::<Vec<_>>()[..], &tags.collect::<Vec<_>>()[..])
    else {
        return None;
    };
    let tag = enumeration(tree, tag)?;
    let mut values = enumerator_values(tree, tag);
    let last = tree.decl_name(*tag.enumerators.last()?).to_lowercase();
    let is_count = context.options.flag("EnableCountingEnumHeuristic")
        && (context
            .options
            .list("CountingEnumPrefixes")
            .iter()
            .any(|it| last.starts_with(&it.to_lowercase()))
            || context
                .options
                .list("CountingEnumSuffixes")
                .iter()
                .any(|it| last.ends_with(&it.to_lowercase())));
    values.sort();
    values.dedup();
    let (tags, members) = (values.len() - usize::from(is_count), tree.ast.fields(union).len());
    (members > tags || context.options.flag("StrictMode") && members < tags).then_some(())?;
    context.report(
        tree[id].name_token,
        format!("the union has {members} members, and its tag {tags} values"),
    );
    Some(())
}
