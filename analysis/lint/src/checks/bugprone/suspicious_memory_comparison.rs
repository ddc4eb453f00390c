use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `memcmp` of objects whose equal values can differ in their bytes.

They have padding, floating members, or no standard layout.

```c
int same(struct Padded *a, struct Padded *b) { return !memcmp(a, b, sizeof *a); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    sees_instantiations: true,
    ..Builtin::new("bugprone-suspicious-memory-comparison", PAGE, || {
        for_matches(library_call(&["memcmp"]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let compared = tree.ast.fold_integer(argument(tree, id, 2)?);
    for index in 0..2 {
        let Some(ty) = target_type(tree, argument(tree, id, index)?).filter(|it| !it.is_void())
        else {
            continue;
        };
        let is_whole = compared
            .zip(tree.ast.size_of(ty))
            .is_some_and(|(compared, size)| compared >= size.into());
        let is_loose = tree.ast.record_of(ty).is_some_and(|it| {
            defines_class(tree, it)
                && tree.ast.language.is_cxx()
                && !tree.ast.record_flags(it).contains(RecordFlags::STANDARD_LAYOUT)
        });
        if is_loose || is_whole && !has_unique_bytes(tree, ty) {
            context.report(
                id,
                format!(
                    "equal values of '{}' can differ in their bytes",
                    tree.ast.type_name(ty.unqualified())
                ),
            );
            break;
        }
    }
    Some(())
}

fn has_unique_bytes(tree: &Tree, ty: Type) -> bool {
    let ty = tree.ast.innermost_element(ty);
    let Some(class) = tree.ast.record_of(ty) else { return !tree.ast.is_floating(ty) };
    let bits = |ty| tree.ast.size_of(ty).unwrap_or(0) * 8;
    let field_bits = |&it: &DeclId| {
        tree.ast.field(it).and_then(|it| it.bit_width).map_or(bits(tree.ast.type_of(it)), u64::from)
    };
    let bases = tree
        .ast
        .bases(class)
        .iter()
        .filter(|it| !tree.ast.record_flags(it.record).contains(RecordFlags::EMPTY));
    let mut parts = tree
        .ast
        .fields(class)
        .iter()
        .map(field_bits)
        .chain(bases.map(|it| bits(tree.ast.type_of(it.record))));
    let is_full = match tree.ast.record(class).map(|it| it.kind) {
        Some(RecordKind::Union) => parts.all(|it| it == bits(ty)),
        _ => parts.sum::<u64>() == bits(ty),
    };
    is_full && tree.subobject_types(class).all(|it| has_unique_bytes(tree, it))
}
