use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a member or base that is explicitly default-constructed, as it would be anyway.

```cpp
struct User { User() : name(), age() {} std::string name; int age; };
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    options: &[LintOption::flag(
        "IgnoreBaseInCopyConstructors",
        false,
        "Accept it for a base in a copy constructor.",
    )],
    ..Builtin::new("readability-redundant-member-init", PAGE, || {
        for_matches(
            any_of(&[
                cxx_constructor_decl(&[is_definition(), unless(is_implicit())]),
                field_decl(&[]),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    if tree.ast.record(tree.ast.parent_record(id)?)?.kind == RecordKind::Union {
        return None;
    }
    let is_default = |value: ExprId| {
        construction(tree, value).is_some_and(|it| {
            !it.is_zeroed
                && tree.written_arguments(tree.uncast(value)).is_empty()
                && !has_flag(tree, it.constructor, FunctionFlags::TRIVIAL)
        })
    };
    let Some(function) = tree.ast.function(id) else {
        (is_default(tree.initializer(id)?) && !tree.ast.type_of(id).is_const()).then_some(())?;
        let token = tree[id].name_token;
        context
            .report(token, format!("'{}' is default-constructed anyway", tree.decl_name(id)))
            .fix(
                Safe,
                "Remove the initialiser",
                tree.replace(Span::new(token, tree[id].span.end), tree.decl_name(id)),
            );
        return None;
    };
    for initializer in
        function.initializers.iter().filter(|it| it.is_written && is_default(it.value))
    {
        let name = match initializer.target {
            InitializerTarget::Member(it)
                if tree
                    .ast
                    .field(it)
                    .is_some_and(|it| !it.has_initializer && !it.ty.is_const()) =>
            {
                tree.decl_name(it)
            }
            InitializerTarget::Base { record, .. }
                if !(context.options.flag("IgnoreBaseInCopyConstructors")
                    && tree.transfers_own_class(id, false)) =>
            {
                tree.decl_name(record)
            }
            _ => continue,
        };
        context.report(initializer.span, format!("'{name}' is default-constructed anyway")).fix(
            Safe,
            "Remove the initialiser",
            without_initializer(tree, initializer.span),
        );
    }
    Some(())
}
