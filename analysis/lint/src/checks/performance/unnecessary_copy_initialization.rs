use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a local copy that is never changed, of something that a reference could name as well.

The source is a const reference that a call returned, or a variable that is never changed either.

```cpp
std::string name = user.name();
std::string heading = title;
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    options: &[
        LintOption::new("AllowedTypes", Form::Patterns, "", "The types that may be copied."),
        LintOption::new(
            "ExcludedContainerTypes",
            Form::Patterns,
            "",
            "The classes whose returned references do not last.",
        ),
    ],
    ..Builtin::new("performance-unnecessary-copy-initialization", PAGE, || {
        for_matches(
            var_decl(&[
                has_local_storage(),
                unless(parm_var_decl(&[])),
                unless(is_implicit()),
                has_parent(decl_stmt(&[has_parent(compound_stmt(&[]))])),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let copy = construction(tree, tree.initializer(id)?)
        .filter(|it| tree.transfers_own_class(it.constructor, false))?;
    let (ty, source) = (tree.ast.type_of(id), tree.bare(*copy.arguments.first()?));
    (tree.is_expensive_to_copy(ty)
        && !context.options.is_allowed_type(tree, id)
        && !is_std_class(tree, ty, &["function"])
        && tree[source].ty.same_unqualified(ty))
    .then_some(())?;
    let is_stable = |it: DeclId| {
        let declared = tree.ast.non_reference(tree.ast.type_of(it));
        let is_pointer_to_mutable = tree.ast.pointee(declared).is_some_and(|it| !it.is_const());
        tree.ast.variable(it).is_some_and(|it| it.duration == Duration::Automatic)
            && !tree.may_be_mutated(it)
            && !is_pointer_to_mutable
    };
    match tree.ast.direct_callee(source) {
        None => {
            is_stable(named_variable(tree, source)?).then_some(())?;
        }
        Some(callee) => {
            tree.ast.referee(tree.ast.function_type(callee)?.result)?.is_const().then_some(())?;
            match tree
                .object(source)
                .or(argument(tree, source, 0)
                    .filter(|_| has_flag(tree, callee, FunctionFlags::METHOD)))
            {
                Some(object) => {
                    is_stable(named_variable(tree, object)?).then_some(())?;
                    if tree.ast.parent_record(callee).is_some_and(|it| {
                        context.options.is_listed(tree, "ExcludedContainerTypes", it)
                    }) {
                        return None;
                    }
                }
                None => {
                    tree.arguments(source).is_empty().then_some(())?;
                }
            }
        }
    }
    if tree.may_be_mutated(id) {
        return None;
    }
    let edits = tree
        .single_declaration(tree.parent(id)?.stmt()?)
        .and_then(|it| tree.as_const_reference(it));
    // Something else may change the source while the copy lives.
    context
        .report(
            tree[id].name_token,
            format!("'{}' is a copy that is never changed", tree.decl_name(id)),
        )
        .fix(Unsafe, "Make it a const reference", edits);
    Some(())
}
