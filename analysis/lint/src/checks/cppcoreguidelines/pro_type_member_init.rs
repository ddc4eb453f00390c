use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a constructor that leaves fields uninitialised, and a local of a trivial class without an initialiser.

```cpp
struct Point { Point() : x(0) {} int x; int y; };
void f() { Raw raw; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    fixes_instantiations: false,
    applies_to: Language::is_cxx,
    options: &[LintOption::flag("IgnoreArrays", false, "Leave arrays alone.")],
    ..Builtin::new("cppcoreguidelines-pro-type-member-init", PAGE, || {
        for_matches(
            any_of(&[
                cxx_constructor_decl(&[is_definition(), unless(is_implicit())]),
                cxx_record_decl(&[]),
                var_decl(&[has_automatic_storage_duration(), has_parent(decl_stmt(&[]))]),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let is_raw = |ty: Type| match tree.ast.record_of(tree.ast.innermost_element(ty)) {
        Some(class) => {
            tree.ast.record_flags(class)
                & (RecordFlags::TRIVIAL_DEFAULT_CONSTRUCTOR | RecordFlags::EMPTY)
                == RecordFlags::TRIVIAL_DEFAULT_CONSTRUCTOR
        }
        None => !tree.ast.is_reference(ty),
    };
    let can_fix = tree.ast.language.at_least(Standard::Cxx11);
    if let Some(variable) = tree.ast.variable(id) {
        (variable.init_style == InitStyle::None
            && tree.ast.record_of(variable.ty).is_some()
            && is_raw(variable.ty)
            && !tree[id].is_implicit
            && tree.loop_variable(tree.ancestors(id).nth(1)?) != Some(id))
        .then_some(())?;
        // A jump may not pass an initialisation.
        context.report(id, format!("'{}' is not initialised", tree.decl_name(id))).fix(
            Unsafe,
            "Zero it",
            can_fix.then(|| tree.insert_after(id, "{}")),
        );
        return None;
    }
    let class = if tree.ast.record(id).is_some() { id } else { tree.ast.parent_record(id)? };
    let initializers = tree.ast.function(id).map_or(&[][..], |it| &it.initializers);
    let is_implied = class == id || has_flag(tree, id, FunctionFlags::DEFAULTED);
    let is_elsewhere = match class == id {
        true => !defines_class(tree, id) || tree.written_constructors(id).next().is_some(),
        false => {
            has_flag(tree, id, FunctionFlags::DELETED) || is_implied && !tree.needs_no_arguments(id)
        }
    };
    if is_elsewhere
        || is_implied && is_raw(tree.ast.type_of(class))
        || initializers.iter().any(|it| it.target == InitializerTarget::Delegating)
    {
        return None;
    }
    let mut set: Vec<_> = initializers
        .iter()
        .filter(|it| it.is_written)
        .filter_map(
            |it| if let InitializerTarget::Member(it) = it.target { Some(it) } else { None },
        )
        .collect();
    set.extend(tree.expressions(id).take_while(|_| !is_implied).filter_map(|it| {
        own_field(tree, operation(tree, it).filter(|it| it.0 == BinaryOperator::Assign)?.1)
    }));
    let is_left = |&it: &DeclId| {
        let is_wanted = |field: &Field| {
            !field.has_initializer
                && is_raw(field.ty)
                && !(tree.ast.is_array(field.ty) && context.options.flag("IgnoreArrays"))
        };
        !set.contains(&it)
            && tree[it].name != DeclName::Anonymous
            && tree.ast.field(it).is_some_and(is_wanted)
    };
    let left: Vec<_> = tree.ast.fields(class).iter().copied().filter(is_left).collect();
    let is_union = tree.ast.record(class)?.kind == RecordKind::Union;
    if left.is_empty() || is_union && !set.is_empty() {
        return None;
    }
    let names: Vec<_> = left.iter().map(|&it| format!("'{}'", tree.decl_name(it))).collect();
    let is_plain = can_fix
        && !is_union
        && left.iter().all(|&it| {
            tree.ast.size_of(tree.ast.type_of(it)).is_some()
                && tree.ast.field(it).is_some_and(|it| it.bit_width.is_none())
        });
    context
        .report(
            tree[id].name_token,
            format!("the constructor does not initialise {}", names.join(", ")),
        )
        .fix(
            safe_if(class != id),
            "Zero them",
            is_plain.then(|| left.iter().map(|&it| tree.insert_after(it, "{}")).collect()),
        );
    Some(())
}
